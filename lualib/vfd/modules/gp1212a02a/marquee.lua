-- Whole-screen marquees by the GP1212A02A's own scrolling, which needs no bytes while it runs.
local vfd = require "vfd"
local core = require "vfd.core"
local scenes = require "vfd.signage.scenes"

local scroller = {}

local LONGEST_TEXT, DATA_WIDTH = 100, 2560

--- The module's nearest speed to `wanted`, in dots a second.
---@param wanted number
---@return number
function scroller.speed(wanted)
  return 1000 / (wanted > 37.5 and 20 or wanted > 20.8 and 40 or 60)
end

--- A function that starts the marquee, and how long a pass takes; nil if the host must move it.
--- Text that the module has the characters for goes as text, and anything else as a picture.
---@param slide vfd.Slide
---@param stage vfd.Stage
---@param scene vfd.Scene
---@return fun(display: vfd.Display, memory: table)?
---@return number?
function scroller.plan(slide, stage, scene)
  local model, speed = stage.model, scroller.speed(slide.speed or scenes.default_speed)
  local text, height = stage.expand(slide.marquee), scenes.marquee_height(model.height)
  local ms, strip = math.floor(1000 / speed + 0.5), scene.strip
  local in_rom = not (slide.font or slide.size or text:find("\n")) and pcall(core.fit_text, model.name, text, true)
  local codes = in_rom and #vfd.encode(model.name, "text", text) or 0
  if codes >= 1 and codes <= LONGEST_TEXT then
    return function(display)
      display:scrollbox_define(0, (model.height - height) // 2, model.width, height):scroll_text_setup(height, 1)
      display:scroll_text(0, text):scroll_start("text", 0, ms, 0)
    end,
      (model.width + codes * height // 2) / speed
  end
  -- Every column has to be sent first, so a picture is made lower unless a size was asked for.
  if not slide.size then strip = stage.surface.strip(text:gsub("%s*\n%s*", "   "), slide, height // 2) end
  if strip.width > DATA_WIDTH then return nil end
  return function(display, memory)
    if memory.strip ~= strip then
      for y = 0, strip.height - 8, 8 do
        display:bmp_write(0, y, strip:copy(0, y, strip.width, 8):bytes(), "x", "data")
      end
    end
    memory.strip = strip
    display:scrollbox_define(0, (model.height - strip.height) // 16 * 8, model.width, strip.height)
    display:scroll_bmp_data(0, 0, strip.width):scroll_start("bmp", 0, ms, 0)
  end,
    (model.width + strip.width) / speed
end

return scroller
