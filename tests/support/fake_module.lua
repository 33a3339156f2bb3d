-- A scripted module on a pseudo-terminal. Arguments: the link to make, the file for all that it
-- receives, and Lua to run on each read.
local host = require "vfd.host"
local link, path, source = ...
local log, env = assert(io.open(path, "wb")), setmetatable({ all = "" }, { __index = _G })
local master, slave, unplugged

local function plug()
  local name
  master, name, slave = assert(host.pty())
  os.remove(link)
  assert(host.symlink(name, link))
end

function env.send(bytes)
  host.write(master, bytes)
end

--- Loses all but the first `size` bytes, and comes back as a new port. It happens once.
function env.unplug(size)
  if unplugged then return end
  env.got, env.all, unplugged = env.got:sub(1, size - #env.all - 1), env.all:sub(1, size), true
  local old_master, old_slave = master, slave
  plug() -- first, so that the link is never missing once the hang-up is seen
  host.close(old_master)
  host.close(old_slave)
end

local react = assert(load(source, "=reaction", "t", env))
plug()
io.write("ready\n"):flush()
while true do
  host.poll({ [master] = "r" }, 60)
  env.got = host.read(master) or ""
  env.all = env.all .. env.got
  react()
  log:write(env.got):flush()
end
