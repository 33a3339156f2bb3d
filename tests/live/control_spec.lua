local json = require "dkjson"
local helper = require "support.helper"
local process = require "support.process"

describe("the control socket", function()
  local module, player, socket

  local function client(words) return process.run(("VFD_CONTROL=%s vfdlua %s"):format(socket, words)) end
  local function talk(lines) return (process.ok("socat -t 5 - UNIX-CONNECT:" .. socket, lines)) end

  before_each(function()
    module, socket = process.emulate("m202md12ba"), process.path("control")
    player = process.start(
      ("vfdlua play -m m202md12ba -d %s --control %s %s"):format(
        module.link,
        socket,
        process.file("list.lua", 'return { "<{n}>", values = { n = "none" } }')
      )
    )
    module:shows("<none>")
  end)

  after_each(function()
    local _ <close> = module
    local _ <close> = player
  end)

  it("sets values, and answers for its owner alone", function()
    assert.matches("^%d00\n$", (process.ok("stat -c %a " .. socket)))
    assert.equal(0, (client "set n 42"))
    module:shows("<42>")
    local status = json.decode((select(2, client "status --json")))
    assert.same({ "42", 1, true }, { status.values.n, status.slide, status.connected })
    helper.holds("value n: 42", (select(2, client "status")))
    helper.holds("<42>", (select(2, client "screenshot --format txt -- -")))
    assert.equal("ok\n", talk "unset n\r\n")
    module:shows("<none>")
  end)

  it("interrupts for alerts, the highest first, and resumes", function()
    client "alert --seconds 3 Low"
    module:shows("Low")
    client "alert --seconds 2 --priority 5 'High {n}'"
    module:shows("High {n}"):shows("Low"):shows("<none>")
    assert.equal(1, (client "alert --priority 101 x"))
  end)

  it("treats what arrives as data", function()
    assert.equal("ok\n", talk "set n {n}\27[2J\x1F%s\n")
    module:shows("<{n}")
    assert.is_nil(select(2, client "status"):find("\27"))
    assert.is_nil(module:errors():find("ignored"))
  end)

  it("refuses what is past a limit, and goes on", function()
    local lines = { "set n " .. ("x"):rep(1025), ("y"):rep(5000), "set 9 a", "set n \xFF", "frobnicate" }
    for i = 1, 1001 do
      lines[#lines + 1] = ("set v%d 1"):format(i)
    end
    for _ = 1, 33 do
      lines[#lines + 1] = "alert x"
    end
    local replies = talk(table.concat(lines, "\n"))
    for _, words in ipairs {
      "at most 1024 bytes",
      "at most 4096 bytes",
      "a name must be",
      "not valid UTF-8",
      "a request must be",
      "the limit is 1000",
      "the limit is 32",
    } do
      helper.holds(words, replies)
    end
    assert.equal(7, select(2, replies:gsub("error", "")))
  end)

  it("collapses a flood to its newest value, whatever other clients do", function()
    local _ <close> = process.start("socat -u EXEC:'yes screenshot' UNIX-CONNECT:" .. socket)
    local _ <close> = process.start("socat -u EXEC:'sleep 30' UNIX-CONNECT:" .. socket)
    process.ok("seq 20000 | sed 's/^/set n /' | socat -t 20 - UNIX-CONNECT:" .. socket)
    module:shows("<20000>")
    assert.is_true(json.decode((select(2, client "status --json"))).bytes < 20000)
  end)

  it("refuses one client too many, until another has been silent for a while", function()
    local luv, pipes, heard = require "luv", {}, {}
    local function join()
      local pipe, index = luv.new_pipe(), #pipes + 1
      pipes[index] = pipe
      pipe:connect(socket, function()
        pipe:read_start(function(_, reply) heard[index] = heard[index] or reply end)
      end)
    end
    local function refused(count)
      return process.await("a refusal", function()
        luv.run("nowait")
        local indexes = require "vfd.support.tables".keys(heard)
        return #indexes == count and indexes
      end)
    end
    player:signal("STOP") -- so that they all arrive at once
    for _ = 1, 65 do
      join()
    end
    player:signal("CONT")
    assert.same({ 65 }, refused(1))
    assert.equal("error too many clients: the limit is 64\n", heard[65])
    process.sleep(2.1)
    assert.equal("ok\n", talk "set n 1\n")
    assert.same({ 1, 65 }, refused(2))
    for _, pipe in ipairs(pipes) do
      pipe:close()
    end
    luv.run()
  end)

  it("is not taken over by a second player, and goes when its player does", function()
    local status, _, err = process.run(("vfdlua play --control %s %s"):format(socket, process.file("a.txt", "a")))
    assert.equal(1, status)
    helper.holds("another player", err)
    player:signal("TERM"):wait()
    helper.holds("cannot reach", select(3, client "status"))
  end)
end)

describe("local sources", function()
  it("take lines from standard input", function()
    local module <close> = process.emulate("m202md12ba")
    local player <close> = process.start(
      ("vfdlua play -m m202md12ba -d %s --stdin %s < %s"):format(
        module.link,
        process.file("a.txt", "{a}+{b}"),
        process.file("in", "\u{FEFF}a=1\r\nnonsense\r\nb = x=y")
      )
    )
    module:shows("1+x=y")
    player:says("must be name=value")
  end)

  it("keep their last value when they fail, until it is stale", function()
    local path = process.file("temp", "21500\n")
    local module <close> = process.emulate("m202md12ba")
    local player <close> = process.start(
      ("vfdlua play -m m202md12ba -d %s %s"):format(
        module.link,
        process.file(
          "list.lua",
          (
            'return { "{t} {f}", values = { t = { file = %q, every = 0.1, stale = 2, default = "--", scale = 0.001 }, '
            .. "f = function() return 7 end } }"
          ):format(path)
        )
      )
    )
    module:shows("21.5 7")
    os.remove(path)
    player:says("value t:")
    helper.holds("21.5 7", process.read(module.screen))
    module:shows("-- 7")
  end)
end)
