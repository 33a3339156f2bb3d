-- The commands that make, change and delete screens.
local syntax = require "vfd.live.lcdproc.syntax"
local widgets = require "vfd.live.lcdproc.widgets"

---@class vfd.LcdScreen: vfd.LcdWidget[]
---@field id string
---@field client vfd.LcdClient
---@field named table<string, vfd.LcdWidget> its widgets, and those in its frames
---@field width integer
---@field height integer
---@field duration integer in ticks
---@field backlight string
---@field heartbeat? boolean
---@field cursor {x: integer, y: integer, shape: string}
---@field guest vfd.LcdGuest its place in the player
---@field changed? boolean since it was drawn
---@field since? number when it came on the glass
---@field lifetime? number the seconds on the glass that it has left, counted from `since` while it is there

---@type table<string, vfd.LcdCommand>
local commands = {}

local screens = { commands = commands }

local DEFAULT_DURATION = 32 -- ticks
local LAST_FOREGROUND, LAST_INFO = 64, 192 -- of the priorities that are given as numbers
local BACKLIGHTS = { on = true, off = true, open = true, blink = true, flash = true }
local CURSORS = { on = true, off = true, under = true, block = true }
local SET_USAGE = "Usage: screen_set <id> [-name <name>] [-wid <width>] [-hgt <height>] [-priority <prio>]"
  .. " [-duration <int>] [-timeout <int>] [-heartbeat <type>] [-backlight <type>] [-cursor <type>]"
  .. " [-cursor_x <xpos>] [-cursor_y <ypos>]"

--- Each takes an option's value, and returns why not if it is refused.
---@type table<string, fun(screen: vfd.LcdScreen, value: string): string?>
local setters = {}

function setters.name() end -- only a menu would show it

for option, field in pairs { wid = "width", hgt = "height", duration = "duration" } do
  setters[option] = function(screen, value)
    local number = syntax.integer(value)
    if number > 0 then screen[field] = number end
  end
end

for option, axis in pairs { cursor_x = { "x", "width" }, cursor_y = { "y", "height" } } do
  local coordinate, size = table.unpack(axis)
  setters[option] = function(screen, value)
    local number = syntax.integer(value)
    if number < 1 or number > screen[size] then return "Cursor position outside screen" end
    screen.cursor[coordinate] = number
  end
end

---@param value string
---@return string
local function priority_class(value)
  local number = syntax.integer(value)
  if number < 1 then return value end
  if number <= LAST_FOREGROUND then return "foreground" end
  return number <= LAST_INFO and "info" or "background"
end

function setters.priority(screen, value)
  if not screen.client.service.rotation:rank(screen, priority_class(value)) then
    return "invalid argument at -priority"
  end
end

function setters.timeout(screen, value)
  local ticks = syntax.integer(value)
  if ticks > 0 then screen.client.service.rotation:limit(screen, ticks) end
end

function setters.heartbeat(screen, value)
  screen.heartbeat = value == "on"
end

function setters.backlight(screen, value)
  if value == "toggle" then value = screen.backlight == "off" and "on" or "off" end
  if not BACKLIGHTS[value] then return "unknown backlight mode" end
  screen.backlight = value
end

function setters.cursor(screen, value)
  if CURSORS[value] then screen.cursor.shape = value end
end

--- Each option has its own answer.
function commands.screen_set(client, words)
  if not words[1] then return SET_USAGE end
  if not words[2] then return "What do you want to set?" end
  local screen = client.screens[words[1]]
  if not screen then return "Unknown screen id" end
  client.service.rotation:touch(screen)
  local at = 2
  while words[at] do
    local option = words[at]:gsub("^%-", "")
    local set, value = setters[option], words[at + 1]
    if set and not value then return ("-%s requires a parameter"):format(option) end
    local refusal = not set and "invalid parameter" or set(screen, value)
    if refusal then
      client:refuse(refusal)
    else
      client:succeed()
    end
    at = at + (set and 2 or 1)
  end
end

function commands.screen_add(client, words)
  if #words ~= 1 then return "Usage: screen_add <screenid>" end
  local id, grid = words[1], client.service.grid
  if client.screens[id] then return "Screen already exists" end
  local refusal = client:hold_named("screens", id)
  if refusal then return refusal end
  client.screens[id] = {
    id = id,
    client = client,
    named = {},
    width = grid.columns,
    height = grid.rows,
    duration = DEFAULT_DURATION,
    backlight = "open",
    cursor = { x = 1, y = 1, shape = "off" },
  }
  client.service.rotation:add(client.screens[id])
  client:succeed()
end

---@param screen vfd.LcdScreen
function screens.delete(screen)
  local client = screen.client
  client.service.rotation:remove(screen)
  widgets.release(screen, screen)
  client.screens[screen.id] = nil
  client:hold("screens", -1)
end

function commands.screen_del(client, words)
  if #words ~= 1 then return "Usage: screen_del <screenid>" end
  local screen = client.screens[words[1]]
  if not screen then return "Unknown screen id" end
  screens.delete(screen)
  client:succeed()
end

return screens
