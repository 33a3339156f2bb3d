-- LCDproc clients for tests: of a sign in virtual time, and of a server on loopback.
local uv = require "luv"
local vfd = require "vfd"
local player = require "vfd.signage.player"
local playlist = require "vfd.signage.playlist"
local service = require "vfd.live.lcdproc.service"
local process = require "support.process"

local lcdproc = {}

local Sign = {}
Sign.__index = Sign

--- A sign in virtual time, which steps only when it has asked to or a client has stirred it, as a real one does.
function lcdproc.sign(model, slides)
  local list = playlist.from(slides or { "idle" }, "list.lua", {})
  list.stands_in = not slides
  local sign = setmetatable({ time = 0, wake = 0, logged = {}, steps = 0 }, Sign)
  function sign.now() return sign.time end
  function sign.log(message) table.insert(sign.logged, message) end
  sign.player = player.new(list, vfd.models[model], { log = sign.log, plain = true })
  sign.service = service.new(sign)
  sign:run(0)
  return sign
end

--- Lets time pass, and returns the picture.
function Sign:run(seconds)
  local finish = self.time + seconds
  if self.service.rotation.stirred then self.wake = self.time end
  while self.wake <= finish do
    self.time = math.max(self.time, self.wake)
    self.wake = math.min(self.player:step(self.time, 43200 + self.time), self.service:step(self.time))
    self.steps = self.steps + 1
  end
  self.time = finish
  return self.player.wanted.picture
end

--- The rows of a character module after some time, without their margins.
function Sign:text(seconds)
  return (table.concat(self:run(seconds or 0.125), "|"):gsub(" +|", "|"):gsub(" +$", ""))
end

--- A function that sends lines, and returns all that the client has been told since its last call.
function Sign:join(silent)
  local heard = {}
  local client, take = self.service:join(function(line) table.insert(heard, line) end)
  local function send(lines)
    if lines then take(lines .. "\n") end
    local said = table.concat(heard, "|")
    heard = {}
    return said
  end
  if not silent then send("hello") end
  return send, client
end

--- The lines that put a widget on the screen "s".
function lcdproc.widget(id, kind, values, frame)
  return ("widget_add s %s %s%s\nwidget_set s %s %s\n"):format(id, kind, frame and " -in " .. frame or "", id, values)
end

local Peer = {}
Peer.__index = Peer

local function try_to_connect(port)
  local tcp, outcome = uv.new_tcp(), nil
  tcp:connect("127.0.0.1", port, function(fault) outcome = fault or "connected" end)
  repeat
    uv.run("once")
  until outcome
  if outcome == "connected" then return tcp end
  tcp:close()
end

--- A connection to a port on loopback. A deaf one never reads.
function lcdproc.connect(port, deaf)
  local peer = setmetatable({ heard = "" }, Peer)
  peer.tcp = process.await("a server on port " .. port, function() return try_to_connect(port) end)
  peer.tcp:nodelay(true)
  if deaf then return peer end
  peer.tcp:read_start(function(_, bytes)
    peer.heard = peer.heard .. (bytes or "")
    peer.ended = not bytes
  end)
  return peer
end

--- Keeps all connections going until `test` holds.
function lcdproc.await(what, test)
  return process.await(what, function()
    uv.run("nowait")
    return test()
  end, 60)
end

function Peer:send(bytes)
  self.tcp:write(bytes)
  return self
end

--- Waits for some text, and returns all that came before it.
function Peer:hears(text)
  local at = lcdproc.await(text, function() return self.heard:find(text, 1, true) end)
  local before = self.heard:sub(1, at - 1)
  self.heard = self.heard:sub(at + #text)
  return before
end

--- The replies to some lines.
function Peer:ask(lines)
  return self:send(lines .. "\nend_of_lines\n"):hears('huh? Invalid command "end_of_lines"\n')
end

function Peer:__close()
  if not self.tcp:is_closing() then self.tcp:close() end
  uv.run("nowait")
end

--- Starts vfdlua's server on a port of its own, which is the result's `port`.
function lcdproc.serve(arguments)
  local port = process.free_port()
  local child = process.start(("vfdlua play --log --lcdproc %d %s"):format(port, arguments))
  child.port = port
  return child:says("listening for LCDproc clients")
end

return lcdproc
