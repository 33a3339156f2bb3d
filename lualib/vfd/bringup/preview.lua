-- An emulator's picture in the terminal: in its colour and redrawn in place, or as plain text when
-- the output is no terminal.
local core = require "vfd.core"
local models = require "vfd.support.models"
local abilities = require "vfd.bringup.terminal.abilities"
local blocks = require "vfd.bringup.terminal.blocks"
local graphics = require "vfd.bringup.terminal.graphics"
local pager = require "vfd.bringup.terminal.pager"

---@class vfd.Preview
---@field model vfd.Model
---@field terminal boolean
---@field prompted? boolean someone types below the picture
---@field height integer lines that the next picture will replace
---@field area? vfd.Area what those lines show, if it is cropped
local Preview = {}
Preview.__index = Preview

local preview = {}

local FRAME_SECONDS = 1 / 30 -- the least between two pictures on a terminal
local PLAIN_HOLD = 0.5 -- a picture held for less is not printed to what is no terminal
local PLAIN_COLUMNS, PLAIN_ROWS = 132, 24 -- the room that is assumed there
local BORDER_COLUMNS, BORDER_ROWS = 2, 2
local TYPING_ROWS = 5 -- the fewest that are left below a picture, where someone types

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

--- `text`, and then `line` up to a width.
---@param text string
---@param line string
---@param width integer
---@return string
local function padded(text, line, width)
  return text .. line:rep(width - utf8.len(text))
end

--- The picture's lines in a frame, which is widened for its title where there is room.
---@param picture vfd.Blocks
---@param title string
---@param paint string
---@param columns integer
---@return string[]
local function framed(picture, title, paint, columns)
  local width = math.max(picture.width, math.min(#title + 2, columns))
  local lines = { ("┌%s┐"):format(padded((" " .. title .. " "):sub(1, width), "─", width)) }
  for _, line in ipairs(picture.lines) do
    if type(line) == "table" then
      table.insert(lines, ("├%s┤"):format(padded((" " .. line.label .. " "):sub(1, width), "╌", width)))
    else
      table.insert(lines, "│" .. paint .. padded(line, " ", width) .. (paint ~= "" and "\27[0m" or "") .. "│")
    end
  end
  table.insert(lines, ("└%s┘"):format(("─"):rep(width)))
  return lines
end

---@param model vfd.Model
---@param prompted? boolean someone types below the picture
---@return vfd.Preview
function preview.new(model, prompted)
  local terminal = pager.size() ~= nil
  if terminal then abilities.chosen() end -- so that a wrong choice is refused before any drawing
  return setmetatable({ model = model, terminal = terminal, prompted = prompted, height = 0, drawn_at = 0 }, Preview)
end

--- The room inside the frame. Above a prompt, a picture tries to keep to half of the terminal.
---@return vfd.Room
function Preview:room()
  local columns, rows = pager.size()
  local prompted = self.prompted and self.terminal
  columns, rows = columns or PLAIN_COLUMNS, rows or PLAIN_ROWS
  local most_rows = rows - BORDER_ROWS - (prompted and TYPING_ROWS or 1)
  return {
    columns = math.max(columns - BORDER_COLUMNS, 1),
    rows = prompted and math.min(rows // 2 - BORDER_ROWS, most_rows) or most_rows,
    most_rows = most_rows,
    crops = prompted,
  }
end

--- Nothing redraws the picture while a prompt waits, so the title says when the real one would be moving.
---@param module vfd.Display|vfd.Emulator
---@return string
function Preview:title(module)
  local percent, moving = module:glass()
  local is_frozen = moving and self.prompted and self.terminal and self.model.capabilities.graphics
  return ("%s, %d%%%s"):format(self.model.part, percent, is_frozen and ", moves in d:wait(5)" or "")
end

--- What the title says of a picture that is not simply the screen.
---@param picture vfd.Blocks
---@param screen vfd.Canvas
---@return string
function Preview:remark(picture, screen)
  local area = picture.area
  if picture.squeezed and self.prompted then return ", half width (.glass shows every dot)" end
  if picture.squeezed then return (", half width (it needs %d columns)"):format(screen.width // 2 + BORDER_COLUMNS) end
  if not area then return "" end
  if not screen:bytes():find("[^\0]") then return ", dark" end
  local place = (", x %d-%d, y %d-%d"):format(area.x, area.x + area.w - 1, area.y, area.y + area.h - 1)
  return place .. (picture.partial and " (.glass shows the rest)" or "")
end

--- The screen in characters.
---@param module vfd.Display|vfd.Emulator
---@param room vfd.Room
---@return string[]
function Preview:lines(module, room)
  local percent, screen = module:glass(), module:screen()
  local title = self:title(module)
  local paint = self.terminal and colour(percent) or ""
  if not self.model.capabilities.graphics then
    return framed({ lines = module:lines(), width = self.model.width }, title, paint, self.model.width)
  end
  local picture = blocks.draw(screen, room, self.height > 0 and self.area or nil)
  self.area = picture.area
  return framed(picture, title .. self:remark(picture, screen), paint, room.columns)
end

--- What draws the screen, and how many rows it takes.
---@param module vfd.Display|vfd.Emulator
---@return string
---@return integer
function Preview:picture(module)
  local room, percent = self:room(), module:glass()
  if self.terminal and self.model.capabilities.graphics then
    local picture, rows = graphics.draw(module:screen(), percent, room, self.height > 0)
    if picture then return self:title(module) .. "\27[K\n" .. picture, rows + 1 end
  end
  local lines = self:lines(module, room)
  -- The line is cleared first: clearing after it would take the last column of one that fills the width.
  local start = self.terminal and "\27[K" or ""
  return start .. table.concat(lines, "\n" .. start) .. "\n", #lines
end

--- Draws the screen, unless it is the one drawn last, or nothing has been on it yet.
---@param module vfd.Display|vfd.Emulator
function Preview:draw(module)
  local percent = module:glass()
  local bytes = module:screen():bytes()
  if self.look == bytes .. percent or not (self.look or bytes:find("[^\0]")) then return end
  local text, height = self:picture(module)
  if self.terminal then -- lines must not wrap, or the way back up would be miscounted
    text = ("%s\27[?7l%s\27[?7h\27[J"):format(self.height > 0 and ("\27[%dF"):format(self.height) or "", text)
  end
  io.stdout:write(text)
  io.stdout:flush()
  self.look = bytes .. percent
  self.height = self.terminal and height or 0
  self.drawn_at = core.now()
end

--- Draws the whole screen with every dot, however many pages that takes.
---@param module vfd.Display|vfd.Emulator
function Preview:draw_whole(module)
  local room, screen = self:room(), module:screen()
  self:keep()
  if not (self.terminal and self.model.capabilities.graphics) or abilities.graphics() ~= "text" then
    io.stdout:write((self:picture(module)))
    return
  end
  local paint = colour((module:glass()))
  pager.show_lines(framed(blocks.whole(screen, room.columns), self:title(module), paint, room.columns))
end

--- Leaves the picture where it is; the next one goes below whatever is printed meanwhile.
function Preview:keep()
  self.height = 0
end

--- Makes `print` and `io.write` call `keep` first, so that no picture is drawn over what they write.
---@param keep fun()
function preview.before_printing(keep)
  for owner, name in pairs { [_G] = "print", [io] = "write" } do
    local real = owner[name]
    owner[name] = function(...)
      if name == "print" or io.output() == io.stdout then keep() end
      return real(...)
    end
  end
end

--- Shows what is drawn on a display as it happens. Without a terminal, only pictures that are held
--- for a while are printed.
---@param display vfd.Display
---@return vfd.Preview
function preview.follow(display)
  local self = preview.new(models.by_name[display.model])
  display:listen("watch", function(_, held)
    local at_once = self.terminal and (held or core.now() - self.drawn_at > FRAME_SECONDS)
    if at_once or (held and (held >= PLAIN_HOLD or held == 0)) then self:draw(display) end
  end)
  if self.terminal then preview.before_printing(function() self:keep() end) end
  return self
end

return preview
