local helper = require "support.helper"
local lcdproc = require "support.lcdproc"
local process = require "support.process"

local function greeting(text) return "hello\nscreen_add s\n" .. lcdproc.widget("w", "string", "1 1 " .. text) end

--- Debian's client, told of no server but ours, with only some of its screens.
local function system_monitor(port, screens)
  local config = process.file("lcdproc.conf", ("[lcdproc]\nServer=127.0.0.1\nPort=%d\n"):format(port))
  local choices = ("CPGLMSDIBTOUKNA"):gsub(".", function(letter) return screens:find(letter) and " " .. letter or " '!" .. letter .. "'" end)
  return process.start(("lcdproc -f -c %s -s 127.0.0.1 -p %d%s"):format(config, port, choices))
end

local PERL_CLIENT = [[
use IO::LCDproc;
my $client = IO::LCDproc::Client->new(name => "test", host => "127.0.0.1", port => $ARGV[0]);
my $screen = IO::LCDproc::Screen->new(name => "song");
my $title = IO::LCDproc::Widget->new(name => "title", type => "title");
my $line = IO::LCDproc::Widget->new(name => "line", xPos => 3, yPos => 2);
$client->add($screen);
$screen->add($title, $line);
$client->connect();
$client->initialize();
$title->set(data => "Playing");
$line->set(data => "Gr\xFC\xDFe");
sleep;
]]

describe("a 20x2 on a serial port", function()
  local module, server

  before_each(function()
    module = process.emulate("m202md12ba")
    server = lcdproc.serve("-m m202md12ba -d " .. module.link)
  end)

  after_each(function()
    local _ <close> = module
    local _ <close> = server
    assert.falsy(server:errors():find("skipped"), server:errors())
    assert.falsy(module:errors():find("overrun"), module:errors())
  end)

  it("is driven by Debian's lcdproc", function()
    local _ <close> = system_monitor(server.port, "C")
    module:shows("CPU ["):shows("%")
  end)

  it("is driven by IO::LCDproc, and shows a clock again when that has gone", function()
    do
      local _ <close> = process.start(("perl %s %d"):format(process.file("client.pl", PERL_CLIENT), server.port))
      module:shows("██ Playing ████████#\n  Grüße") -- it asks for a heartbeat
    end
    process.await("the clock", function() return process.read(module.screen):find("^%s*%d%d:%d%d%s*$") end)
  end)

  it("serves others while one client floods it and never reads, and another stops in mid-line", function()
    local flood <close> = lcdproc.connect(server.port, true)
    local stuck <close> = lcdproc.connect(server.port, true)
    stuck:send("hello\nscreen_ad")
    -- These replies come to 9 MB, which is more than the system holds for a socket.
    flood:send("hello\n" .. ("screen_set\n"):rep(40000))
    local peer <close> = lcdproc.connect(server.port)
    peer:send(greeting "served"):hears("listen s")
    module:shows("served")
    flood:send(greeting "flooder" .. "screen_set s -priority alert\n")
    peer:hears("ignore s")
    module:shows("flooder")
  end)
end)

describe("play --lcdproc", function()
  for _, model in ipairs(helper.graphic) do
    it("shows the big clock of Debian's lcdproc on the " .. model, function()
      local socket = process.path("control")
      local server <close> = lcdproc.serve(("-m %s -d emu --control %s %s"):format(model, socket, process.file("a.lua", 'return { " ", seconds = 0.2 }')))
      local _ <close> = system_monitor(server.port, "K")
      process.await("digits as high as the glass", function()
        local rows = process.ok(("vfdlua screenshot --control %s --format txt -- -"):format(socket))
        return rows:find("^[^\n]*###") and rows:find("###[^\n]*\n$")
      end)
    end)
  end

  it("listens on loopback alone", function()
    local server <close> = lcdproc.serve("-m m202md12ba -d emu")
    local listening = process.read("/proc/net/tcp"):match((" (%%x+):%04X 00000000:0000 0A"):format(server.port))
    assert.is_true(listening == "0100007F" or listening == "7F000001", listening)
  end)

  it("hands on a key from vfdlua control", function()
    local socket = process.path("control")
    local server <close> = lcdproc.serve("-m m202md12ba -d emu --control " .. socket)
    local peer <close> = lcdproc.connect(server.port)
    peer:ask("hello\nclient_add_key -exclusively Up")
    process.ok("vfdlua control key Up --control " .. socket)
    assert.equal("", peer:hears("key Up\n"))
    local status, _, err = process.run("vfdlua control key Down --control " .. socket)
    assert.equal(1, status)
    helper.holds('no LCDproc client is waiting for the key "Down"', err)
  end)

  it("has 64 places, and a connection that has not said hello gives way", function()
    local server <close> = lcdproc.serve("-m m202md12ba -d emu")
    local silent <close> = lcdproc.connect(server.port)
    local peers = {}
    finally(function()
      for _, peer in ipairs(peers) do
        local _ <close> = peer
      end
    end)
    for i = 1, 64 do
      peers[i] = lcdproc.connect(server.port)
      peers[i]:ask("hello")
    end
    local late <close> = lcdproc.connect(server.port)
    silent:hears("huh? Too many clients: the limit is 64\n")
    late:hears("huh? Too many clients: the limit is 64\n")
    assert.equal("noop complete\n", peers[1]:ask("noop"))
  end)

  it("hangs up on a web browser", function()
    local server <close> = lcdproc.serve("-m m202md12ba -d emu")
    local peer <close> = lcdproc.connect(server.port)
    peer:send("POST / HTTP/1.1\r\nHost: localhost\r\n\r\n" .. greeting "spam")
    lcdproc.await("the end", function() return peer.ended end)
    assert.equal("", peer.heard)
  end)

  it("says when its port is taken", function()
    local server <close> = lcdproc.serve("-m m202md12ba -d emu")
    local status, _, err = process.run("vfdlua play -m m202md12ba -d emu --lcdproc 127.0.0.1:" .. server.port)
    assert.equal(1, status)
    helper.holds(("on 127.0.0.1 port %d: Address"):format(server.port), err)
  end)

  for arguments, refusal in pairs {
    [""] = "play takes PLAYLIST",
    ["--lcdproc 0"] = "a port from 1 to 65535",
    ["--lcdproc 65536"] = "a port from 1 to 65535",
    ["--lcdproc sign.lua"] = "must be [HOST:]PORT",
    ["--lcdproc 0 --for 1s"] = "cannot go with --at or --for",
  } do
    it(("refuses %q"):format(arguments), function()
      local status, _, err = process.run("vfdlua play -m m202md12ba -d emu " .. arguments)
      assert.equal(2, status)
      helper.holds(refusal, err)
    end)
  end
end)
