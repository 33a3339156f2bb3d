-- An emulator's picture in the terminal: in its colour and redrawn in place, or as plain text when
-- the output is no terminal.
local core = require "vfd.core"
local host = require "vfd.host"
local models = require "vfd.support.models"

---@class vfd.Preview
---@field height integer lines that the next picture will replace
local Preview = {}
Preview.__index = Preview

local preview = {}

local FRAME_SECONDS = 1 / 30 -- the least between two pictures on a terminal
local PLAIN_HOLD = 0.5 -- a picture held for less is not printed to what is no terminal
local PLAIN_COLUMNS, PLAIN_ROWS = 132, 24 -- the room that is assumed there
local BORDER_COLUMNS, BORDER_ROWS = 2, 3 -- the frame, and the line for a prompt below it

--- The largest way to draw the screen that the terminal has room for.
---@param module vfd.Display|vfd.Emulator
---@param graphic boolean
---@param columns integer
---@param rows integer
---@return string[] lines
---@return string note
local function picture(module, graphic, columns, rows)
  if not graphic then return module:lines(), "" end
  local screen = module:screen()
  local braille_columns = screen.width // 2 + BORDER_COLUMNS
  local lines, kind, note = {}, "braille", ""
  if screen.width + BORDER_COLUMNS <= columns and screen.height // 2 + BORDER_ROWS <= rows then
    kind = "half"
  elseif braille_columns > columns then
    kind = "squeezed"
    note = (", half width (it needs %d columns)"):format(braille_columns)
  end
  for line in core.blocks(screen, kind):gmatch("[^\n]+") do
    lines[#lines + 1] = line
  end
  return lines, note
end

---@param percent integer
---@return string
local function colour(percent)
  local red, green, blue = core.glow(percent)
  if (os.getenv("NO_COLOR") or "") ~= "" then return "" end
  if (os.getenv("COLORTERM") or ""):find("^[t2]") then
    return ("\27[38;2;%d;%d;%d;48;2;4;9;10m"):format(red, green, blue)
  end
  local in_cube = 16 + 36 * (red // 64) + 6 * (green // 51) + blue // 51 -- xterm's 6 by 6 by 6 colours
  return ("\27[38;5;%d;48;5;16m"):format(in_cube)
end

---@param model vfd.Model
---@return vfd.Preview
function preview.new(model)
  local terminal = host.terminal(1) ~= nil and os.getenv("TERM") ~= "dumb"
  return setmetatable({ model = model, terminal = terminal, height = 0, drawn_at = 0 }, Preview)
end

--- Draws the screen, unless it is the one drawn last, or nothing has been on it yet.
---@param module vfd.Display|vfd.Emulator
function Preview:draw(module)
  local percent = module:glass()
  local bytes = module:screen():bytes()
  if self.look == bytes .. percent or not (self.look or bytes:find("[^\0]")) then return end
  local columns, rows = host.terminal(1)
  local lines, note = picture(module, self.model.capabilities.graphics, columns or PLAIN_COLUMNS, rows or PLAIN_ROWS)
  local width = utf8.len(lines[1])
  local paint = self.terminal and colour(percent) or ""
  local title = (" %s, %d%%%s "):format(self.model.part, percent, note):sub(1, width)
  for i, line in ipairs(lines) do
    lines[i] = ("│%s%s%s│\n"):format(paint, line, paint ~= "" and "\27[0m" or "")
  end
  local text = ("┌%s%s┐\n%s└%s┘\n"):format(
    title,
    ("─"):rep(width - #title),
    table.concat(lines),
    ("─"):rep(width)
  )
  if self.terminal then -- lines must not wrap, or the way back up would be miscounted
    text = ("%s\27[?7l%s\27[?7h\27[J"):format(self.height > 0 and ("\27[%dF"):format(self.height) or "", text)
  end
  io.stdout:write(text)
  io.stdout:flush()
  self.look = bytes .. percent
  self.height = self.terminal and #lines + 2 or 0
  self.drawn_at = core.now()
end

--- Leaves the picture where it is; the next one goes below whatever is printed meanwhile.
function Preview:keep()
  self.height = 0
end

--- Shows what is drawn on a display as it happens. Without a terminal, only pictures that are held
--- for a while are printed. `print` and `io.write` keep clear of the picture.
---@param display vfd.Display
---@return vfd.Preview
function preview.follow(display)
  local self = preview.new(models.by_name[display.model])
  display:listen("watch", function(_, held)
    local at_once = self.terminal and (held or core.now() - self.drawn_at > FRAME_SECONDS)
    if at_once or (held and (held >= PLAIN_HOLD or held == 0)) then self:draw(display) end
  end)
  for owner, name in pairs(self.terminal and { [_G] = "print", [io] = "write" } or {}) do
    local real = owner[name]
    owner[name] = function(...)
      if name == "print" or io.output() == io.stdout then self:keep() end
      return real(...)
    end
  end
  return self
end

return preview
