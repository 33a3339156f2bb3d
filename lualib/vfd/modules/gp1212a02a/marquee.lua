-- Whole-screen marquees by the GP1212A02A's own scrolling, which needs no bytes while it runs.
local core = require "vfd.core"

---@type vfd.Marquee
local marquee = {}

local LONGEST_TEXT = 100 -- bytes of scroll text
local DATA_WIDTH = 2560 -- columns of Data memory
local LOAD_BYTES = 48 -- of a strip in one command, so that nothing urgent waits long behind it

-- The module moves a dot every 20, 40 or 60 ms. These lie half way between those speeds, in dots a second.
local FAST_FROM, MEDIUM_FROM = 37.5, 20.8

---@param wanted number
---@return number
function marquee.speed(wanted)
  if wanted > FAST_FROM then return 1000 / 20 end
  if wanted > MEDIUM_FROM then return 1000 / 40 end
  return 1000 / 60
end

---@param request vfd.MarqueeRequest
---@param ms integer for each dot
---@return vfd.StartMarquee?
---@return number? seconds
local function as_text(request, ms)
  local model, text, height = request.model, request.text, request.height
  if not request.any_font or text:find("\n") then return nil end
  if not pcall(core.fit_text, model.name, text, true) then return nil end
  local codes = #core.encode(model.name, "text", text)
  if codes < 1 or codes > LONGEST_TEXT then return nil end
  ---@param display vfd.Display
  local function start(display)
    display:scrollbox_define(0, (model.height - height) // 2, model.width, height):scroll_text_setup(height, 1)
    display:scroll_text(0, text):scroll_start("text", 0, ms, 0)
  end
  local width = codes * height // 2 -- each byte is a cell half as wide as it is high
  return start, (model.width + width) / request.speed
end

--- Every column has to be sent first, so the picture is half as high as text would be.
---@param request vfd.MarqueeRequest
---@param ms integer for each dot
---@return vfd.StartMarquee?
---@return number? seconds
---@return function[]? loads
local function as_picture(request, ms)
  local model = request.model
  local strip = request.strip(request.height // 2)
  if strip.width > DATA_WIDTH then return nil end
  local loads = {}
  for y = 0, strip.height - 8, 8 do
    for x = 0, strip.width - 1, LOAD_BYTES do
      local bytes = strip:copy(x, y, math.min(LOAD_BYTES, strip.width - x), 8):bytes()
      table.insert(loads, function(display) display:bmp_write(x, y, bytes, "x", "data") end)
    end
  end
  ---@param display vfd.Display
  local function start(display)
    local top = (model.height - strip.height) // 2 // 8 * 8
    display:scrollbox_define(0, top, model.width, strip.height)
    display:scroll_bmp_data(0, 0, strip.width):scroll_start("bmp", 0, ms, 0)
  end
  return start, (model.width + strip.width) / request.speed, loads
end

--- Text that the module has the characters for goes as text, and anything else as a picture.
---@param request vfd.MarqueeRequest
---@return vfd.StartMarquee?
---@return number? seconds
---@return function[]? loads
function marquee.plan(request)
  local ms = math.floor(1000 / request.speed + 0.5)
  local start, seconds = as_text(request, ms)
  if start then return start, seconds end
  return as_picture(request, ms)
end

---@param display vfd.Display
function marquee.stop(display)
  display:scroll_stop()
end

return marquee
