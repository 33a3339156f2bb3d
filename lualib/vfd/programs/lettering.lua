-- Follows the text that a script draws on canvases, to tell what the module's own font would save.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"

---@alias vfd.Lettered {x: number, y: number, text: any, options: table?, before: vfd.Lettered?}

---@class vfd.Lettering
---@field last table<vfd.Canvas, vfd.Lettered> what was last written on each canvas
---@field shows {slot: integer?, index: integer, last: vfd.Lettered, display: table}[]
local Lettering = {}
Lettering.__index = Lettering

local lettering = {}

local MOST_TEXTS = 5000 -- that are weighed; the advice is then on the low side
local NUMBERS = { "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten" }

---@return vfd.Lettering
function lettering.new()
  return setmetatable({ last = setmetatable({}, { __mode = "k" }), shows = {} }, Lettering)
end

--- Watches all canvases until the result is closed.
---@return table
function Lettering:watch()
  local methods, last = core.canvas_methods, self.last
  local text, copy = methods.text, methods.copy
  function methods.text(canvas, ...)
    local results = table.pack(text(canvas, ...))
    local x, y, s, options = ...
    last[canvas] = { x = x, y = y, text = s, options = options, before = last[canvas] }
    return table.unpack(results, 1, results.n)
  end
  function methods.copy(canvas, ...)
    local made = copy(canvas, ...)
    last[made] = last[canvas]
    return made
  end
  return errors.finally(function()
    methods.text, methods.copy = text, copy
  end)
end

--- Notes that a canvas is an operation of the recording.
---@param canvas any
---@param slot integer?
---@param index integer
---@param display table that recorded it
function Lettering:shown(canvas, slot, index, display)
  local last = self.last[canvas]
  if last then table.insert(self.shows, { slot = slot, index = index, last = last, display = display }) end
end

--- Takes each text out of its frames and records it as a label. Returns how many different texts there were.
---@param ops table the recording's
---@return integer
function Lettering:make_labels(ops)
  local labelled, weighed = {}, 0
  for _, show in ipairs(self.shows) do
    local written, display = show.last, show.display
    while written and weighed < MOST_TEXTS do
      local dots = display:canvas()
      local ok = pcall(dots.text, dots, written.x, written.y, written.text, written.options)
      local text = tostring(written.text)
      if ok and select(3, dots:bounds()) > 0 and ops:erase(show.slot, show.index, dots) and not labelled[text] then
        labelled[text] = true
        local in_place = pcall(display.label, display, written.x, written.y, text)
        if not in_place then pcall(display.label, display, 0, 0, text) end
      end
      weighed = weighed + 1
      written = written.before
    end
  end
  return #tables.keys(labelled)
end

--- What `label` would save, found by compiling again with it. This spoils the recording.
---@param ops table the recording's
---@param size integer of the macros that did not fit
---@param size_again fun(): integer
---@return string?
function Lettering:advice(ops, size, size_again)
  local count = self:make_labels(ops)
  local saving = count > 0 and size - size_again() or 0
  if saving <= 0 then return nil end
  local texts = count == 1 and "its text is a bitmap" or ("these %s texts are bitmaps"):format(NUMBERS[count] or count)
  return ("%s; `label` would save %d bytes"):format(texts, saving)
end

return lettering
