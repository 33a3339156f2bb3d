-- Images for the GU140X16G's flash, which a program then shows by name:
--   display:use("images.vfdm"):image("welcome")
-- vfdlua compile -m gu140x16g macros/stored_images.lua -o images.vfdm
local function page(text)
  return display:canvas():text(0, 0, text, { width = 140, height = 16, fit = true, align = "center" })
end

image("welcome", page("Welcome"))
image("closed", page("Closed"):invert())
display:show(image("thanks", page("Thank you")))
