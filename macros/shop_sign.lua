-- A shop sign for the GP1212A02A: a blinking OPEN, the hours, and a banner.
-- vfdlua upload -m gp1212a02a --boot --run macros/shop_sign.lua
local W, H = display.width, display.height

local function page(text)
  return display
    :canvas()
    :text(4, 4, text, { width = W - 8, height = H - 8, fit = true, align = "center", valign = "middle" })
end

local open = page("OPEN"):rect(0, 0, W, H)
for _ = 1, 3 do
  display:show(open):wait(0.6)
  display:show(open:copy():invert()):wait(0.3)
end

display:show(page("Mon-Sat\n7 to 18")):wait(2)

-- A band that moves a dot every 20, 40 or 60 ms from an empty box becomes the module's own scroll.
local banner = "Fresh bread all day"
local width = vfd.measure(banner, { size = 24 })
for x = W, -width, -1 do
  display:show(display:canvas():text(x, 20, banner, { size = 24 })):wait(0.02)
end
