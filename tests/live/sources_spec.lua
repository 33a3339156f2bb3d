local core = require "vfd.core"
local declarations = require "vfd.live.declarations"
local values = require "vfd.live.values"
local helper = require "support.helper"
local process = require "support.process"

local with_json = core.features.jansson and it or function() end

local function mistakes_in(specs)
  local reading = { path = process.path("list.lua"), mistakes = {} }
  local declared, fault = declarations(specs, reading, "")
  return fault or table.concat(reading.mistakes, "\n"), declared
end

--- A store in virtual time, and its log.
local function store_of(specs)
  local mistakes, declared = mistakes_in(specs)
  assert.equal("", mistakes)
  local log = {}
  return values.new(declared, function(message) table.insert(log, message) end), log
end

local opened = {}

--- Gives a function the globals that a playlist's would have, in place of busted's.
local function as_in_playlist(f)
  for i = 1, debug.getinfo(f, "u").nups do
    if debug.getupvalue(f, i) == "_ENV" then debug.upvaluejoin(f, i, load "", 1) end
  end
end

local function live_store_of(specs)
  local store, log = store_of(specs)
  for _, declared in pairs(store.declared) do
    if declared.read then as_in_playlist(declared.read) end
  end
  store:run_apart(0)
  table.insert(opened, store)
  return store, log
end

local function run_until(store, test)
  process.await("a source", function()
    store:refresh(core.now())
    return test()
  end)
end

local function reaches(store, name, least)
  run_until(store, function() return (store:number(name, core.now()) or 0) >= least end)
end

--- What one reading shows, and what it logs.
local function read_once(spec)
  local store, log = store_of { v = spec }
  store:refresh(0)
  return store:get("v", 0), log[1], store
end

local function is_alive(pid)
  return (process.read(("/proc/%d/stat"):format(pid)) or ""):find("%) [^Z]") ~= nil
end

describe("value sources", function()
  after_each(function()
    while opened[1] do
      table.remove(opened):close()
    end
  end)

  it("go on while a function is blocked", function()
    local gate = process.path("gate")
    process.ok("mkfifo " .. gate)
    local store = live_store_of {
      slow = function() return io.open(gate):read("l") end,
      quick = { command = { "echo", 7 } },
    }
    reaches(store, "quick", 7)
    assert.equal("", store:get("slow", core.now()))
    process.ok("echo 9 > " .. gate)
    reaches(store, "slow", 9)
  end)

  it("bring back what a function does to its upvalues and globals, and show it what others did", function()
    local history, step, gone = {}, 1, { key = true }
    local store = live_store_of {
      n = {
        every = 0.05,
        read = function()
          history[#history + 1] = setmetatable({ step = step, list = history }, gone)
          gone.key = nil
          READINGS = #history -- luacheck: globals READINGS
          return step
        end,
      },
    }
    run_until(store, function() return #history >= 2 end)
    step = 5
    reaches(store, "n", 5)
    assert.same({ 1, 5, #history }, { history[1].step, history[#history].step, _G.READINGS })
    assert.is_true(history[2].list == history and getmetatable(history[2]) == gone and next(gone) == nil)
    _G.READINGS = nil
  end)

  it("lose no change when two functions count in one variable", function()
    local total, counts = 0, { 0, 0 }
    local function counter(i)
      return function()
        total = total + 1
        counts[i] = counts[i] + 1
        return counts[i]
      end
    end
    local store = live_store_of { a = { counter(1), every = 0.05 }, b = { counter(2), every = 0.05 } }
    reaches(store, "a", 3)
    reaches(store, "b", 3)
    assert.equal(counts[1] + counts[2], total)
  end)

  it("keep a coroutine or an open file going, and draw new random numbers", function()
    local path, file, seen = process.file("lines", "1\n2\n3\n"), nil, {}
    local store, log = live_store_of {
      a = {
        every = 0.05,
        read = coroutine.wrap(function()
          for i = 1, math.huge do
            coroutine.yield(i)
          end
        end),
      },
      b = {
        every = 0.05,
        read = function()
          file = file or io.open(path)
          return file:read("n") or 3
        end,
      },
      c = { function() return math.random(1 << 40) end, every = 0.05 },
    }
    reaches(store, "a", 3)
    reaches(store, "b", 3)
    run_until(store, function()
      seen[store:get("c", 0)] = true
      return #require("vfd.support.tables").keys(seen) > 3
    end)
    assert.is_nil(table.concat(log):find("it gave"))
  end)

  it("end at their timeout, even inside one long call", function()
    local store, log = live_store_of {
      a = { function() return ("a"):rep(99):find(("a*"):rep(20) .. "b") end, timeout = 0.1 },
      b = { command = { "sleep", 100 }, timeout = 0.1 },
    }
    run_until(store, function() return #log == 2 end)
    table.sort(log)
    assert.same({ "value a: it ran for too long: its timeout is 0.1 s", "value b: it ran for too long: its timeout is 0.1 s" }, log)
  end)

  it("end a command's children with it, even those that leave its session", function()
    local pids = read_once { command = { "sh", "-c", "sleep 100 & echo $!; setsid sleep 100 & echo $!; sleep 0.1" } }
    local first, second = pids:match("^(%d+) (%d+)$")
    process.await("their end", function() return not is_alive(first) and not is_alive(second) end)
  end)

  it("end when the sign is killed", function()
    local noted = process.path("pid")
    local script = ([[local worker = require "vfd.core".worker(function() os.execute "sleep 100 & echo $! > %s; wait" end, 100)
      worker:wait(100)]]):format(noted)
    local sign <close> = process.start("vfdlua -e " .. process.quote(script))
    local pid = process.await("the child", function() return tonumber(process.read(noted) or "") end)
    assert.is_true(is_alive(pid))
    sign:signal("KILL")
    process.await("its end", function() return not is_alive(pid) end)
  end)

  it("pass a command's words as they are, and say why it failed", function()
    assert.equal("$HOME; *", (read_once { command = { "echo", "$HOME; *" } }))
    for fault, command in pairs {
      ["sh ended with status 3: no ?[1msensor"] = { "sh", "-c", "echo 1; printf 'no \\033[1msensor' >&2; exit 3" },
      ["cannot run ./absent"] = { "./absent" },
      ["the limit is 1048576 bytes"] = { "yes" },
      ["at most 1024 bytes"] = { "seq", 1000 },
    } do
      local shown, logged = read_once { command = command, default = "?" }
      assert.equal("?", shown)
      helper.holds(fault, logged)
    end
  end)

  it("back off, and log once for each outage", function()
    local path = process.path("reading")
    local store, log = store_of { v = { command = { "cat", path }, every = 10 } }
    local times = { 0 }
    for i = 1, 5 do
      times[i + 1] = store:refresh(times[i])
    end
    assert.same({ 0, 10, 30, 70, 130, 190 }, times)
    process.write(path, "up")
    assert.equal(200, store:refresh(190))
    assert.equal(1, #log)
    os.remove(path)
    store:refresh(200)
    assert.same({ 2, "up" }, { #log, store:get("v", 200) })
  end)

  with_json("fetch a url with its headers, through a redirect, and never log its secret", function()
    local port = process.free_port()
    local server = process.file(
      "server.py",
      [[
import http.server, sys
class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response({"/old": 302, "/file": 302, "/new": 200}.get(self.path, 404))
        self.send_header("Location", "/new" if self.path == "/old" else "file://" + sys.argv[0])
        self.end_headers()
        self.wfile.write(('{"token": %s}' % self.headers["X-Token"]).encode())
server = http.server.HTTPServer(("127.0.0.1", int(sys.argv[1])), Handler)
print("ready", flush=True)
server.serve_forever()
]]
    )
    local _ <close> = process.start(("python3 %s %d"):format(server, port)):says("ready")
    local base = "http://127.0.0.1:" .. port
    assert.equal("a\\b", (read_once { url = base .. "/old", headers = { ["X-Token"] = [["a\\b"]] }, json = "token" }))
    local _, logged = read_once { url = base .. "/absent?key=secret" }
    helper.holds("404", logged)
    assert.is_nil(logged:find("secret"))
    helper.holds('"file"', (select(2, read_once { url = base .. "/file" })))
  end)
end)

describe("a value", function()
  it("is scaled and formatted however it arrives", function()
    for _, case in ipairs {
      { "21.4", "21.399999618530273", "%.1f" },
      { "45", "45123", "%d", 0.001 },
      { "46%", "45.5", "%d%%" },
      { "-3", "-2.5", "%d" },
      { "0", "-0.2", "%.0f" },
      { "21.50", "21,5", "%.2f" },
      { "<007>", "007", "<%s>" },
    } do
      local spec = { format = case[3], scale = case[4], file = process.file("v", case[2] .. "\r\n") }
      local shown, _, store = read_once(spec)
      assert.equal(case[1], shown)
      assert(store:set("v", nil, 0) and store:set("v", case[2], 0))
      assert.equal(case[1], store:get("v", 0))
    end
  end)

  it("may be set to a word where its source must give a number", function()
    local _, logged, store = read_once { function() return "closed" end, format = "%d" }
    assert.equal('value v: "closed" is no number', logged)
    assert(store:set("v", "closed", 0))
    assert.same({ "closed" }, { store:get("v", 0), store:number("v", 0) })
  end)

  with_json("picks a field of JSON, or says what is there", function()
    local file = process.file("v.json", '\u{FEFF}{"cpu": {"temps": [41.5, 43], "a.b": "\\u00e9"}, "on": false, "id": null}')
    for json, shown in pairs { ["cpu.temps[1]"] = "41.5", ["cpu.temps.2"] = "43", ['cpu["a.b"]'] = "é", on = "false" } do
      assert.equal(shown, (read_once { file = file, json = json }))
    end
    for json, fault in pairs { ["cpu.temp"] = 'an object with "temps", "a.b"', id = "is null", ["cpu.temps"] = "an array of 2" } do
      helper.holds(fault, (select(2, read_once { file = file, json = json })))
    end
    helper.holds("not JSON: line 1", (select(2, read_once { command = { "echo", "<html>" }, json = "a" })))
  end)

  local ROWS = { { "12:04", 'Basel, "SBB"' }, { "12:09", "" } }

  it("holds rows of CSV, however they were saved", function()
    for _, text in ipairs {
      '12:04,"Basel, ""SBB"""\n12:09,\n',
      '\u{FEFF}12:04;Basel, "SBB"\r\n;\r\n12:09;""',
      'sep=|\n12:04|"Basel,\n""SBB"""\n12:09|',
      "\xFF\xFE" .. ('12:04\tBasel, "SBB"\r\n12:09\t'):gsub(".", "%0\0"),
    } do
      local _, _, store = read_once { file = process.file("v.csv", text), rows = true }
      assert.same(ROWS, store:rows("v", 0))
    end
    helper.holds("line 2 is never closed", (select(2, read_once { file = process.file("v.csv", 'a\n"b'), rows = true })))
    assert.equal(5000, #select(3, read_once { command = { "seq", 5000 }, rows = true }):rows("v", 0))
    helper.holds("at most 65536 bytes", (select(2, read_once { command = { "seq", 50000 }, rows = true })))
  end)

  with_json("holds rows of JSON", function()
    local store = store_of { a = { rows = true }, b = { json = "trains", columns = { "at", "to.name" } } }
    assert(store:set("a", [=[[["12:04", "Basel, \"SBB\""], ["12:09", null]]]=], 0))
    assert(store:set("b", [[{"trains": [{"to": {"name": "Basel, \"SBB\""}, "at": "12:04"}, {"at": "12:09"}]}]], 0))
    assert.same({ ROWS, ROWS }, { store:rows("a", 0), store:rows("b", 0) })
    helper.holds("has no at", (select(2, store:set("b", '{"trains": [{"time": 1}]}', 0))))
    helper.holds('got an object with "trains"', (select(2, store:set("a", '{"trains": []}', 0))))
    assert(store:set("a", "[]", 0))
    assert.same({}, store:rows("a", 0))
  end)

  it("gets a warning from --check if its file is missing", function()
    local list = process.file("list.lua", 'return { "{t}", values = { t = { file = "missing.txt" } } }')
    local _, said = process.ok("vfdlua play --check -m m202md12ba " .. list)
    assert.matches("warning: value t: .*missing.txt.*its default shows", said)
  end)

  it("is checked when it is declared", function()
    local many = {}
    for i = 1, 1001 do
      many["v" .. i] = i
    end
    helper.holds("at most 1000 names, got 1001", (mistakes_in(many)))
    for fault, spec in pairs {
      ["at most 1024 bytes, got 2000"] = ("x"):rep(2000),
      ["never a shell line"] = { command = "sensors -j" },
      ["http://"] = { url = "file:///x" },
      ["has file and topic"] = { file = "a", topic = "b" },
      ["an MQTT topic"] = { topic = "a/#/b" },
      [core.features.jansson and "counting from 1" or "libjansson-dev"] = { json = "a[0]" },
    } do
      helper.holds(fault, (mistakes_in { v = spec }))
    end
  end)
end)
