-- What the sub-commands print.
local errors = require "vfd.support.errors"
local words = require "vfd.support.words"

local console = {}

--- Prints a message on standard error.
---@param message any
function console.say(message)
  io.stdout:flush()
  io.stderr:write(words.printable(message, "\n\t"), "\n")
end

--- The same, as a remark from vfdlua itself.
---@param message string
function console.note(message)
  console.say("vfdlua: " .. message)
end

--- Writes to standard output, and raises if that fails.
---@param ... string
function console.write(...)
  local ok, reason = io.stdout:write(...)
  if ok then
    ok, reason = io.stdout:flush()
  end
  if not ok then errors.fail("io", "cannot write standard output: %s", reason) end
end

--- Prints an error. One with a place reads like a compiler's.
---@param err any
function console.report(err)
  local text = errors.text(err)
  if (errors.is(err) and err.where) or text:find("^[^\n]-:%d+:") then
    console.say(text)
  else
    console.note(text)
  end
end

return console
