-- The commands that make, change and delete widgets.
local icons = require "vfd.live.lcdproc.icons"
local syntax = require "vfd.live.lcdproc.syntax"

---@class vfd.LcdWidget: vfd.LcdWidget[] a frame lists those inside it
---@field id string
---@field kind string
---@field parent vfd.LcdWidget|vfd.LcdScreen
---@field depth integer how many frames it is in
---@field size integer the bytes of its text
---@field values? table<string, any> by the names in FORMS; it is not drawn until it has them

---@type table<string, vfd.LcdCommand>
local commands = {}

local widgets = { commands = commands }

local DEEPEST = 8 -- frames within frames

-- What widget_set takes for each kind.
local FORMS = {
  string = { "x", "y", "text" },
  title = { "text" },
  hbar = { "x", "y", "length" },
  vbar = { "x", "y", "length" },
  pbar = { "x", "y", "width", "promille", "before", "after", optional = 2 },
  icon = { "x", "y", "icon" },
  scroller = { "x", "y", "right", "bottom", "direction", "speed", "text", directions = "^[hvm]" },
  frame = { "x", "y", "right", "bottom", "width", "height", "direction", "speed", directions = "^[hv]" },
  num = { "x", "digit" },
}
local TEXTS = { "text", "before", "after" }

--- Each gives a value, or nil and why not.
---@type table<string, fun(word: string, form: table, grid: vfd.LcdGrid): any, string?>
local readers = { length = syntax.integer, speed = syntax.integer, promille = syntax.integer }

for _, name in ipairs { "x", "y", "right", "bottom", "width", "height" } do
  readers[name] = function(word) return word:find("^%d") and syntax.integer(word), "Invalid coordinates" end
end

for _, name in ipairs(TEXTS) do
  readers[name] = function(word, _, grid) return grid.fit(syntax.text(word)) end
end

function readers.digit(word)
  return word:find("^%d") and syntax.integer(word), "Invalid number"
end

function readers.icon(word)
  return icons[word:upper()], "Invalid icon name"
end

function readers.direction(word, form)
  return word:match(form.directions), "Invalid direction"
end

--- The values that the words after a widget's name give; or nil and why not.
---@param form table
---@param words string[]
---@param grid vfd.LcdGrid
---@return table?
---@return string?
local function read_values(form, words, grid)
  local count = #words - 2
  if count > #form or count < #form - (form.optional or 0) then return nil, "Wrong number of arguments" end
  local values = {}
  for i = 1, count do
    local value, refusal = readers[form[i]](words[i + 2], form, grid)
    if not value then return nil, refusal end
    values[form[i]] = value
  end
  return values
end

---@param values table
---@return integer
local function text_size(values)
  local size = 0
  for _, name in ipairs(TEXTS) do
    size = size + #(values[name] or "")
  end
  return size
end

function commands.widget_set(client, words)
  if #words < 3 then return "Usage: widget_set <screenid> <widgetid> <widget-SPECIFIC-data>" end
  local screen = client.screens[words[1]]
  if not screen then return "Unknown screen id" end
  local widget = screen.named[words[2]]
  if not widget then return "Unknown widget id" end
  local values, refusal = read_values(FORMS[widget.kind], words, client.service.grid)
  if not values then return refusal end
  local size = text_size(values)
  refusal = client:hold("bytes of text", size - widget.size)
  if refusal then return refusal end
  widget.values = values
  widget.size = size
  client.service.rotation:touch(screen)
  client:succeed()
end

--- What a new widget goes in; or nil and why not.
---@param screen vfd.LcdScreen
---@param option string?
---@param id string?
---@return vfd.LcdWidget|vfd.LcdScreen|nil
---@return string?
local function find_parent(screen, option, id)
  if option ~= "-in" and option ~= "in" then return screen end
  if not id then return nil, "Specify a frame to place widget in" end
  local frame = screen.named[id]
  if not frame or frame.kind ~= "frame" then return nil, "Error finding frame" end
  if frame.depth == DEEPEST then return nil, ("A widget may be inside at most %d frames"):format(DEEPEST) end
  return frame
end

--- Some clients add a widget again whenever its screen comes up. The first one stands.
function commands.widget_add(client, words)
  if #words < 3 or #words > 5 then return "Usage: widget_add <screenid> <widgetid> <widgettype> [-in <id>]" end
  local screen, id, kind = client.screens[words[1]], words[2], words[3]
  if not screen then return "Invalid screen id" end
  if not FORMS[kind] then return "Invalid widget type" end
  local parent, refusal = find_parent(screen, words[4], words[5])
  if not parent then return refusal end
  if screen.named[id] then return client:succeed() end
  refusal = client:hold_named("widgets", id)
  if refusal then return refusal end
  local depth = parent == screen and 0 or parent.depth + 1
  screen.named[id] = { id = id, kind = kind, parent = parent, depth = depth, size = 0 }
  table.insert(parent, screen.named[id])
  client:succeed()
end

--- Gives back what some widgets hold, and those inside them.
---@param screen vfd.LcdScreen
---@param list vfd.LcdWidget[]
function widgets.release(screen, list)
  for _, widget in ipairs(list) do
    widgets.release(screen, widget)
    screen.named[widget.id] = nil
    screen.client:hold("widgets", -1)
    screen.client:hold("bytes of text", -widget.size)
  end
end

function commands.widget_del(client, words)
  if #words ~= 2 then return "Usage: widget_del <screenid> <widgetid>" end
  local screen = client.screens[words[1]]
  if not screen then return "Invalid screen id" end
  local widget = screen.named[words[2]]
  if not widget then return "Invalid widget id" end
  widgets.release(screen, { widget })
  for i = #widget.parent, 1, -1 do
    if widget.parent[i] == widget then table.remove(widget.parent, i) end
  end
  client.service.rotation:touch(screen)
  client:succeed()
end

return widgets
