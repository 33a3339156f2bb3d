-- A serial port with a scripted module behind it.
local process = require "support.process"

local fake, marks = {}, 0

--- Starts one, with `link` and `log` set. `source` is the body of a function of the bytes just received,
--- `got`, and all so far, `all`. It may call `send` and `unplug`.
function fake.start(source, link)
  local log = process.file("received", "")
  link = link or process.path("port")
  local child = process.start(("vfdlua tests/support/fake_module.lua %s %s %s"):format(link, log, process.quote(source or "")))
  child.link, child.log = link, log
  return child:says("ready")
end

--- All that was written to its port so far. A mark is sent after that, since the module may lag behind.
function fake.received(module)
  marks = marks + 1
  local mark = ("=%d="):format(marks)
  process.ok(("printf %%s %s > %s"):format(mark, module.link))
  return process.await("the mark", function()
    local all = process.read(module.log)
    return all:sub(-#mark) == mark and all:sub(1, -#mark - 1)
  end)
end

return fake
