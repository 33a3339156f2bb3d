-- Writes a compiled program to a file.
local core = require "vfd.core"
local host = require "vfd.host"
local console = require "vfd.support.console"
local words = require "vfd.support.words"
local formats = require "vfd.programs.formats"

--- The table of waits goes in a file beside it, or to standard error if the output is no file.
---@param compiled vfd.Program
---@param format string
---@param path string
---@param baud integer
---@param slot? integer which macro is the body
return function(compiled, format, path, baud, slot)
  local old = host.stat(path)
  local contents, waits = formats.write(compiled, format, path, baud, slot)
  if path == "-" or (old and old.type ~= "file") then
    core.write_file(path, contents)
    if waits then console.say(words.trim(waits)) end
  elseif waits then
    core.write_file(path .. ".waits", waits)
    core.write_file(path, contents)
    console.note("the waits are in " .. path .. ".waits")
  else
    core.write_file(path, contents)
    if compiled.stream then os.remove(path .. ".waits") end
  end
end
