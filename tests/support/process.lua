-- Files and processes, for tests and benchmarks.
local vfd = require "vfd"
local core = require "vfd.core"

local process = {}

function process.quote(word)
  return "'" .. tostring(word):gsub("'", [['\'']]) .. "'"
end

local function output_of(command)
  local pipe <close> = assert(io.popen(command))
  return pipe:read("l")
end

process.root = output_of("pwd")
process.build = output_of("realpath " .. (os.getenv("VFD_BUILD") or "build"))
process.vfdlua = process.build .. "/vfdlua"
--- Goes before a command whose system calls tests/support/shim.c should answer.
process.shim = "env LD_PRELOAD=" .. process.build .. "/tests/shim.so "

--- Goes before a command whose terminals should have the modem lines that the file `lines` gives. See tests/support/uart.c.
function process.uart(lines)
  return ("env LD_PRELOAD=%s/tests/uart.so UART_LINES=%s "):format(process.build, lines)
end

local scratch, count = output_of("mktemp -d"), 0
local sleeper = assert(vfd.open("m202md12ba"))
process.janitor = setmetatable({}, { __gc = function() os.execute("rm -rf " .. scratch) end })

function process.sleep(seconds)
  sleeper:wait(seconds)
end

--- A path that does not exist yet.
function process.path(name)
  count = count + 1
  return ("%s/%d-%s"):format(scratch, count, name)
end

function process.folder()
  local path = process.path("folder")
  assert(os.execute("mkdir " .. path))
  return path
end

function process.write(path, contents)
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(contents))
  return path
end

function process.file(name, contents)
  return process.write(process.path(name), contents)
end

function process.read(path)
  local file <close> = io.open(path, "rb")
  return file and file:read("a")
end

function process.exists(path)
  return os.execute("test -e " .. process.quote(path)) == true
end

-- Children see none of the caller's settings. The word vfdlua is the build under test.
local function prepared(command)
  return (
    "unset VFD_MODEL VFD_DEVICE VFD_CONTROL VFD_TRACE VFD_TALLY LUA_PATH LUA_CPATH MAKEFLAGS MAKELEVEL; "
    .. "export PATH=%s:$PATH HOME=%s ASAN_OPTIONS=verify_asan_link_order=0:exitcode=99 UBSAN_OPTIONS=exitcode=99; %s"
  ):format(process.build, scratch, command)
end

--- Runs a shell command, and returns its status, output and errors.
function process.run(command, input)
  local out, err = process.path("out"), process.path("err")
  local _, how, status = os.execute(
    ("timeout -k 2 120 sh -c %s < %s > %s 2> %s"):format(
      process.quote(prepared(command)),
      input and process.file("in", input) or "/dev/null",
      out,
      err
    )
  )
  return how == "exit" and status or 128 + status, process.read(out), process.read(err)
end

--- The output of a command that must succeed.
function process.ok(command, input)
  local status, out, err = process.run(command, input)
  if status ~= 0 then error(("%s\nended with %d: %s%s"):format(command, status, out:sub(-500), err:sub(-2000)), 2) end
  return out, err
end

--- Waits until `test` returns something true, and returns that.
function process.await(what, test, seconds)
  local deadline = core.now() + (seconds or 20)
  repeat
    local result = test()
    if result then return result end
    process.sleep(0.01)
  until core.now() > deadline
  error("gave up waiting for " .. what, 2)
end

local Child = {}
Child.__index = Child

--- Starts a command in the background. It is killed when its variable is closed.
function process.start(command)
  local base = process.path("child")
  os.execute(
    ("(sh -c %s > %s.out 2> %s.err < /dev/null & echo $! > %s.pid; wait $!; echo $? > %s.status) > /dev/null 2>&1 &"):format(
      process.quote(prepared("exec " .. command)),
      base,
      base,
      base,
      base
    )
  )
  local pid = process.await("a process to start", function() return tonumber(process.read(base .. ".pid") or "") end)
  return setmetatable({ pid = pid, base = base }, Child)
end

function Child:output()
  return process.read(self.base .. ".out") or ""
end

function Child:errors()
  return process.read(self.base .. ".err") or ""
end

function Child:status()
  return tonumber(process.read(self.base .. ".status") or "")
end

--- Waits until it has printed `text`, on either stream.
function Child:says(text, seconds)
  local ok = pcall(process.await, text, function() return (self:output() .. self:errors()):find(text, 1, true) end, seconds)
  if not ok then error(("it never said %q, but: %s%s"):format(text, self:output():sub(-1000), self:errors():sub(-2000)), 2) end
  return self
end

function Child:signal(name)
  if not self:status() then os.execute(("kill -%s %d 2> /dev/null"):format(name, self.pid)) end
  return self
end

function Child:wait(seconds)
  return process.await("a process to end", function() return self:status() end, seconds)
end

function Child:__close()
  if not pcall(self.wait, self:signal("TERM"), 10) then self:signal("KILL") end
  assert(self:status() ~= 99, self:errors())
end

--- A virtual module on a pseudo-terminal, with `link` and `screen` set.
function process.emulate(model, link, flags)
  local screen = process.path("screen.txt")
  link = link or process.path("port")
  local child = process.start(("vfdlua emulate -m %s --pty %s -o %s %s"):format(model, link, screen, flags or ""))
  child.link, child.screen = link, screen
  return child:says("is on")
end

--- Waits until a virtual module's screen holds `text`.
function Child:shows(text)
  local ok = pcall(process.await, text, function() return (process.read(self.screen) or ""):find(text, 1, true) end)
  if not ok then error(("the screen never showed\n%s\nbut:\n%s%s"):format(text, process.read(self.screen), self:errors()), 2) end
  return self
end

--- A loopback port that nothing listens on.
function process.free_port()
  local tcp = require "luv".new_tcp()
  tcp:bind("127.0.0.1", 0)
  local port = tcp:getsockname().port
  tcp:close()
  require "luv".run("nowait")
  return port
end

return process
