-- What the compiler's specs share.
local vfd = require "vfd"
local process = require "support.process"

local programs = {}

function programs.script(source)
  return process.file("sign.lua", source)
end

--- An emulator that holds the program and has just started it.
function programs.started(program, slot)
  local module = vfd.emulator(program.model)
  for _, step in ipairs(program:steps()) do
    module:feed(step.bytes)
  end
  if program.model == "gu126x32f" then
    module:feed("\x1BH" .. string.char(slot or 1))
  else
    module:feed("\x1Bjd1")
  end
  return module
end

function programs.tenths(program)
  local list = {}
  for _, entry in ipairs(vfd.decode(program.model, program.macros[0] or program.macros[1])) do
    list[#list + 1] = entry.name == "macro_wait" and entry.bytes:byte(-1) or nil
  end
  return list
end

return programs
