-- What the page shows, in named parts. Each change has a number, so a page is sent only what is new to it.
local json = require "vfd.live.json"

---@class vfd.Board
---@field version integer that of the last change
---@field parts table<string, {text: string, version: integer}>
local Board = {}
Board.__index = Board

local board = {}

---@return vfd.Board
function board.new()
  return setmetatable({ version = 0, parts = {} }, Board)
end

---@param name string
---@param value any
function Board:post(name, value)
  local text, part = json(value or false), self.parts[name]
  if part and part.text == text then return end
  self.version = self.version + 1
  self.parts[name] = { text = text, version = self.version }
end

--- The parts that changed after a version, as JSON.
---@param version number
---@return string
function Board:since(version)
  local fields = {}
  for name, part in pairs(self.parts) do
    if part.version > version then table.insert(fields, json(name) .. ":" .. part.text) end
  end
  return ('{"version":%d,"parts":{%s}}'):format(self.version, table.concat(fields, ","))
end

return board
