-- vfdlua set, alert, status and screenshot: clients of a running playlist's control socket.
local core = require "vfd.core"
local host = require "vfd.host"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local words = require "vfd.support.words"
local protocol = require "vfd.live.protocol"
local capture = require "vfd.bringup.capture"
local options = require "vfd.cli.options"
local picture = require "vfd.cli.options.picture"

local remote = {}

local PATIENCE = 10 -- a sign may be in the middle of a slow frame

--- Sends a request, and returns what follows "ok".
---@param given vfd.Given
---@param request string
---@return string
local function ask(given, request)
  local path = given.control
    or options.variable("VFD_CONTROL")
    or options.misuse("name the player's socket with --control PATH or VFD_CONTROL")
  if #request > protocol.longest_line then
    errors.fail("limit", "a request must be at most %d bytes, got %d", protocol.longest_line, #request)
  end
  local fd, reason = host.connect(path)
  if not fd then
    errors.fail("not_found", "cannot reach %s: %s (is `vfdlua play --control` running, as this user?)", path, reason)
  end
  host.write(fd, request .. "\n")
  local reply, deadline = "", core.now() + PATIENCE
  while not reply:find("\n", -1) do
    if not host.poll({ [fd] = "r" }, deadline - core.now())[fd] then
      errors.fail("timeout", "the player on %s did not answer within %d s", path, PATIENCE)
    end
    reply = reply .. (host.read(fd) or errors.fail("io", "the player on %s hung up", path))
  end
  return reply:match("^ok ?([^\n]*)") or errors.fail("refused", "%s", reply:match("^%a* ?([^\n]*)"))
end

---@param given vfd.Given
function remote.set(given)
  if given[1]:find("%s") or given[1] == "" then
    errors.fail("argument", "a name must be one word, got %s", words.show(given[1]))
  end
  ask(given, ("set %s %s"):format(given[1], protocol.escape(given[2])))
end

---@param given vfd.Given
function remote.alert(given)
  local request = "alert "
  for _, key in ipairs { "seconds", "priority" } do
    if given[key] then request = ("%s%s=%s "):format(request, key, given[key]) end
  end
  ask(given, request .. "-- " .. protocol.escape(table.concat(given, " ")))
end

---@param given vfd.Given
function remote.status(given)
  local reply = ask(given, given.json and "status" or "status text")
  console.write(words.printable(given.json and reply or protocol.unescape(reply), "\n"), "\n")
end

---@param given vfd.Given
function remote.screenshot(given)
  local file = picture.file(given[1], given)
  local width, height, percent, hex, text = ask(given, "screenshot"):match("^(%d+) (%d+) (%d+) (%x+) (.*)$")
  if not width then errors.fail("format", "the player's reply is not a screenshot") end
  local screen = core.canvas(tonumber(width), tonumber(height), capture.parse_hex(hex))
  picture.save(file, screen, { protocol.unescape(text) }, tonumber(percent))
end

return remote
