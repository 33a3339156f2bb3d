-- Whole-screen marquees by the GP1212A02A's own scrolling, which needs no bytes while it runs.
local core = require "vfd.core"
local CELL_WIDTHS = require "vfd.modules.gp1212a02a.cell_widths"

---@type vfd.Marquee
local marquee = {}

local LONGEST_TEXT = 100 -- bytes of scroll text
local SLACK = 1.03 -- on the time of one part, as the datasheet's speeds are approximate
local WAIT_STEP = 0.2 -- seconds that a macro's waits are a multiple of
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

---@param model vfd.Model
---@param text string
---@return integer
local function count_codes(model, text)
  return #core.encode(model.name, "text", core.fit_text(model.name, text))
end

--- As much as one scroll can hold. It ends with a sentence if that leaves it half full, and else with a word.
---@param model vfd.Model
---@param text string
---@return string
local function first_part(model, text)
  local size = 0
  for after in text:gmatch(utf8.charpattern .. "()") do
    if count_codes(model, text:sub(1, after - 1)) > LONGEST_TEXT then break end
    size = after - 1
  end
  if size == #text then return text end
  local head = text:sub(1, size + 1)
  local sentences = head:match("^(.*[.!?]) ") or ""
  return #sentences > size // 2 and sentences or head:match("^(.*%S) ") or text:sub(1, size)
end

---@param model vfd.Model
---@param text string
---@return string[]
local function split(model, text)
  local parts = {}
  while text:find("%S") do
    local part = first_part(model, text)
    table.insert(parts, part)
    text = text:sub(#part + 1):gsub("^ +", "")
  end
  return parts
end

--- The font's height, or nil if the text is not to go as text.
---@param request vfd.MarqueeRequest
---@return integer?
local function text_height(request)
  local model, text = request.model, request.text
  if text:find("\n") or not text:find("%S") then return nil end
  if request.own_size then return request.own_size end
  local is_whole = request.any_font and pcall(core.fit_text, model.name, text, true)
  return is_whole and count_codes(model, text) <= LONGEST_TEXT and request.height or nil
end

--- A text in parts shows each once, and a single part repeats by itself.
---@param request vfd.MarqueeRequest
---@param ms integer for each dot
---@return vfd.StartMarquee?
---@return number? seconds
local function as_text(request, ms)
  local model, height = request.model, text_height(request)
  if not height then return nil end
  local parts, starts, total = split(model, request.text), {}, 0
  for i, part in ipairs(parts) do
    local width = count_codes(model, part) * CELL_WIDTHS[height]
    local seconds = (model.width + width) / request.speed
    if #parts > 1 then seconds = math.ceil(seconds * SLACK / WAIT_STEP) * WAIT_STEP end
    total = total + seconds
    starts[i] = function(display)
      if i == 1 then
        local top = (model.height - height) // 2 // 8 * 8
        display:scrollbox_define(0, top, model.width, height):scroll_text_setup(height, 1)
      end
      display:scroll_text(0, part):scroll_start("text", #parts > 1 and 1 or 0, ms, 0)
      if #parts > 1 then return seconds, starts[i % #parts + 1] end
    end
  end
  return starts[1], total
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
  if start or not request.strip then return start, seconds end
  return as_picture(request, ms)
end

---@param display vfd.Display
function marquee.stop(display)
  display:scroll_stop()
end

return marquee
