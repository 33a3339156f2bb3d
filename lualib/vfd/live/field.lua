-- Paths into JSON, such as cpu.temps[1] or ["Package id 0"].input. Items count from 1.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"

--- An array, or an object, whose members are in the order of its `names`. Null is false, and true and false are words.
---@alias vfd.Json string|number|false|{names: string[]?}

---@class vfd.Path its steps, each a name or a number
---@field text string

local field = {}

local MOST_NAMES_SHOWN = 8

---@param text string
---@param at integer
---@return string|integer|nil step
---@return integer? after
local function step_at(text, at)
  local digits, after_digits = text:match("^%.?%[(%d+)%]()", at)
  if digits then return math.tointeger(tonumber(digits)), after_digits end
  local _, quoted, after_quoted = text:match("^%.?%[([\"'])(.-)%1%]()", at)
  if quoted then return quoted, after_quoted end
  return text:match(at == 1 and "^%.?([^.[%]]+)()" or "^%.([^.[%]]+)()", at)
end

--- "." is the whole document. Returns nil and what is wrong with a bad path.
---@param text any
---@return vfd.Path?
---@return string?
function field.path(text)
  local wanted = 'must be a path such as "cpu.temps[1]", %sgot %s'
  if type(text) ~= "string" or text == "" then return nil, wanted:format("", words.show(text)) end
  local path, at = { text = text }, text == "." and 2 or 1
  while at <= #text do
    local step, after = step_at(text, at)
    if not step or step == 0 then return nil, wanted:format(step and "counting from 1, " or "", words.show(text)) end
    table.insert(path, step)
    at = after
  end
  return path
end

---@param node vfd.Json
---@param step string|integer
---@return vfd.Json?
local function child(node, step)
  if type(node) ~= "table" then return nil end
  if not node.names then return node[tonumber(step)] end
  for i, name in ipairs(node.names) do
    if name == tostring(step) then return node[i] end
  end
end

---@param node vfd.Json
---@return string
function field.describe(node)
  if type(node) ~= "table" then return node and words.show(node) or "null" end
  if not node.names then return ("an array of %d"):format(#node) end
  if #node == 0 then return "an empty object" end
  local names = tables.slice(node.names, 1, MOST_NAMES_SHOWN)
  for i, name in ipairs(names) do
    names[i] = words.show(name)
  end
  return "an object with " .. table.concat(names, ", ") .. (#node > #names and ", ..." or "")
end

--- Returns nil and the reason if there is no such field.
---@param node vfd.Json
---@param path vfd.Path
---@return vfd.Json?
---@return string?
function field.find(node, path)
  for _, step in ipairs(path) do
    local found = child(node, step)
    if found == nil then
      local fault = "the JSON has no %s: there is no %s in %s"
      return nil, fault:format(words.printable(path.text), words.show(step), field.describe(node))
    end
    node = found
  end
  return node
end

--- Parses `text`, and raises if it lacks the field.
---@param text string
---@param path? vfd.Path
---@return vfd.Json
function field.pick(text, path)
  local ok, document = pcall(core.parse_json, (text:gsub("^\u{FEFF}", "")))
  if not ok then
    if errors.is(document) then document.where = nil end -- no line of a script is to blame
    error(document, 0)
  end
  local found, fault = field.find(document, path or {})
  if fault then errors.fail("format", "%s", fault) end
  return found
end

return field
