-- What the release's specs share. They hold later versions to what the manual of 0.1.0 promised, so they use nothing
-- but the documented interface, and are not edited: a failure here means that a user's script or sign has broken.
local vfd = require "vfd"

local helper = {
  models = { "gp1212a02a", "m202md12ba", "gu126x32f", "gu140x16g" },
  graphic = { "gp1212a02a", "gu126x32f", "gu140x16g" },
}

local function output_of(command)
  local pipe <close> = assert(io.popen(command))
  return pipe:read("l")
end

local function quote(word)
  return "'" .. word:gsub("'", [['\'']]) .. "'"
end

local build = output_of("realpath " .. quote(os.getenv("VFD_BUILD") or "build"))
local scratch, count = output_of("mktemp -d"), 0
helper.janitor = setmetatable({}, { __gc = function() os.execute("rm -rf " .. quote(scratch)) end })

--- A path that does not exist yet.
function helper.path(name)
  count = count + 1
  return ("%s/%d-%s"):format(scratch, count, name)
end

function helper.write(path, contents)
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(contents))
  return path
end

function helper.file(name, contents)
  return helper.write(helper.path(name), contents)
end

function helper.read(path)
  local file <close> = io.open(path, "rb")
  return file and file:read("a")
end

--- "1B 4A AA*3" as bytes.
function helper.bytes(hex)
  return (hex:gsub("%s*(%x%x)%*?(%d*)%s*", function(pair, times) return string.char(tonumber(pair, 16)):rep(tonumber(times) or 1) end))
end

function helper.holds(words, text)
  if not text:find(words, 1, true) then error(("%q is not in %q"):format(words:sub(1, 500), text:sub(1, 2000)), 2) end
end

function helper.lacks(words, text)
  if text:find(words, 1, true) then error(("%q is in %q"):format(words, text:sub(1, 2000)), 2) end
end

--- The code of the error that a call raises.
function helper.code(f, ...)
  local ok, err = pcall(f, ...)
  if ok then return "no error" end
  return type(err) == "table" and err.code or tostring(err)
end

--- The result of a call that needs an optional library, or nil if the build lacks it and names its package.
function helper.optional(library, f, ...)
  local ok, result = pcall(f, ...)
  if ok then return result end
  if result.code ~= "unsupported" then error(tostring(result), 2) end
  helper.holds(library, result.message)
end

--- An emulated display in virtual time.
function helper.open(model, options)
  options = options or {}
  options.clock = "virtual"
  return assert(vfd.open(model, "emu", options))
end

--- The bytes that `draw` puts on the wire, without those of opening and closing.
function helper.sent(model, draw, options)
  local path = helper.path("wire")
  options = options or {}
  options.clock = "virtual"
  local d <close> = assert(vfd.open(model, "file:" .. path, options))
  local opening = #helper.read(d:flush() and path)
  draw(d)
  return helper.read(d:flush() and path):sub(opening + 1)
end

--- A bare emulator that has had these bytes.
function helper.fed(model, bytes)
  local module = vfd.emulator(model)
  module:feed(bytes)
  return module
end

--- A canvas as rows of # and . with spaces between.
function helper.rows(canvas)
  local rows = {}
  for y = 1, canvas.height do
    local row = {}
    for x = 1, canvas.width do
      row[x] = canvas:get(x - 1, y - 1) and "#" or "."
    end
    rows[y] = table.concat(row)
  end
  return table.concat(rows, " ")
end

--- The reverse of `rows`.
function helper.drawn(rows)
  local width = #rows:match("%S+")
  local canvas = vfd.canvas(width, (#rows + 1) // (width + 1))
  for at in rows:gmatch("()#") do
    canvas:set((at - 1) % (width + 1), (at - 1) // (width + 1))
  end
  return canvas
end

function helper.blank(canvas)
  return not canvas:bytes():find("[^\0]")
end

-- Children see none of the caller's settings. The word vfdlua is the build under test.
local function prepared(command)
  return quote(
    "unset VFD_MODEL VFD_DEVICE VFD_CONTROL VFD_TRACE VFD_HISTORY VFD_MQTT_PASSWORD VFD_TALLY LUA_PATH LUA_CPATH; "
      .. ("export PATH=%s:$PATH:/usr/sbin HOME=%s TZ=UTC LC_ALL=C "):format(quote(build), quote(scratch))
      .. "ASAN_OPTIONS=verify_asan_link_order=0:exitcode=99 UBSAN_OPTIONS=exitcode=99; "
      .. command
  )
end

--- Runs a shell command, and returns its status, output and errors.
function helper.run(command, input)
  local out, err, source = helper.path("out"), helper.path("err"), input and helper.file("in", input) or "/dev/null"
  local _, how, status = os.execute(("timeout -k 2 120 sh -c %s < %s > %s 2> %s"):format(prepared(command), source, out, err))
  return how == "exit" and status or 128 + status, helper.read(out), helper.read(err)
end

--- The output of a command that must succeed. Further arguments fill in its %s.
function helper.ok(command, ...)
  command = ... and command:format(...) or command
  local status, out, err = helper.run(command)
  if status ~= 0 then error(("%s\nended with %d: %s%s"):format(command, status, out:sub(-500), err:sub(-2000)), 2) end
  return out
end

function helper.status(command, ...)
  return (helper.run(... and command:format(...) or command))
end

--- Waits until `test` returns something true, and returns that.
function helper.await(what, test)
  local clock <close> = assert(vfd.open("m202md12ba"))
  repeat
    local result = test()
    if result then return result end
    clock:wait(0.01)
  until clock:time() > 30
  error("gave up waiting for " .. what, 2)
end

local Child = {}
Child.__index = Child

--- Starts a command in the background. It is ended when its variable is closed.
function helper.start(command, ...)
  local base = helper.path("child")
  local line = "(sh -c %s > BASE.log 2>&1 < /dev/null & echo $! > BASE.pid; wait $!; echo $? > BASE.status) > /dev/null 2>&1 &"
  os.execute(line:gsub("BASE", base):format(prepared("exec " .. command:format(...))))
  local pid = helper.await("a process to start", function() return tonumber(helper.read(base .. ".pid") or "") end)
  return setmetatable({ pid = pid, base = base }, Child)
end

--- What it has printed, on both streams.
function Child:log()
  return helper.read(self.base .. ".log") or ""
end

function Child:status()
  return tonumber(helper.read(self.base .. ".status") or "")
end

function Child:signal(name)
  if not self:status() then os.execute(("kill -%s %d 2> /dev/null"):format(name, self.pid)) end
  return self
end

function Child:wait()
  return helper.await("a process to end", function() return self:status() end)
end

function Child:__close()
  if not pcall(self.wait, self:signal("TERM")) then self:signal("KILL") end
  assert(self:status() ~= 99, self:log())
end

--- A virtual module on the pseudo-terminal `link`.
function helper.emulate(model, flags, link)
  local screen = helper.path("screen.txt")
  link = link or helper.path("port")
  local child = helper.start("vfdlua emulate -m %s --pty %s -o %s %s", model, link, screen, flags or "")
  child.link, child.screen = link, screen
  helper.await(link, function() return os.execute("test -c " .. link) end)
  return child
end

--- Waits until a virtual module's screen holds `text`.
function Child:shows(text)
  if not pcall(helper.await, text, function() return (helper.read(self.screen) or ""):find(text, 1, true) end) then
    error(("the screen never showed\n%s\nbut:\n%s%s"):format(text, helper.read(self.screen), self:log()), 2)
  end
  return self
end

--- A playlist file that returns this table.
function helper.playlist(source)
  return helper.file("list.lua", "return " .. source)
end

--- An emulator that has had all that a playlist sends in `span` of virtual time, and the player's log.
function helper.played(model, path, span, at, flags)
  local wire = helper.path("wire")
  local log = helper.ok("vfdlua play -m %s -d file:%s --log --for %s --at '%s' %s %s", model, wire, span, at or "2026-03-27 09:00", flags or "", path)
  return helper.fed(model, helper.read(wire)), log
end

--- Tests a module's command. A case is its bytes in hex, its name and its arguments.
--- Those marked `alone` need a reply or an earlier command, so they are only encoded.
function helper.check_command(model, case)
  local bytes, name = helper.bytes(case[1]), case[2]
  local encoded = vfd.encode(model, table.unpack(case, 2))
  if encoded ~= bytes then error(("expected %q, got %q"):format(bytes:sub(1, 80), encoded:sub(1, 80)), 2) end
  local sent = helper.sent(model, function(d)
    assert(type(d[name]) == "function" and type(d.native[name]) == "function", "no method " .. name)
    if not case.alone then d.native[name](d.native, table.unpack(case, 3)) end
  end, { firmware = model == "gu126x32f" and 3 or nil })
  if not case.alone then helper.holds(bytes, sent) end
end

return helper
