-- The client's side of a running playlist's control socket.
local core = require "vfd.core"
local host = require "vfd.host"
local errors = require "vfd.support.errors"
local words = require "vfd.support.words"
local protocol = require "vfd.live.protocol"

local client = {}

local REPLY_SECONDS = 10 -- a sign may be in the middle of a slow frame

--- Sends a request, and returns what follows "ok".
---@param path string?
---@param request string
---@return string
local function ask(path, request)
  if not path then errors.fail("usage", "name the player's socket with --control PATH or VFD_CONTROL") end
  if #request > protocol.longest_line then
    errors.fail("limit", "a request must be at most %d bytes, got %d", protocol.longest_line, #request)
  end
  local fd, reason = host.connect(path)
  if not fd then
    errors.fail("not_found", "cannot reach %s: %s (is `vfdlua play --control` running, as this user?)", path, reason)
  end
  host.write(fd, request .. "\n")
  local reply = ""
  local deadline = core.now() + REPLY_SECONDS
  while not reply:find("\n", -1) do
    if not host.poll({ [fd] = "r" }, deadline - core.now())[fd] then
      errors.fail("timeout", "the player on %s did not answer within %d s", path, REPLY_SECONDS)
    end
    reply = reply .. (host.read(fd) or errors.fail("io", "the player on %s hung up", path))
  end
  return reply:match("^ok ?([^\n]*)") or errors.fail("refused", "%s", reply:match("^%a* ?([^\n]*)"))
end

--- The player's note on a request that it has obeyed. An older player refuses to give one, which is no failure.
---@param path string?
---@param request string
---@return string?
local function note_on(path, request)
  local ok, note = pcall(ask, path, "note " .. request)
  errors.pass_interrupt(note)
  return ok and note ~= "" and note or nil
end

---@param path string?
---@param name string
---@param value string
---@return string? note
function client.set(path, name, value)
  if name:find("%s") or name == "" then errors.fail("argument", "a name must be one word, got %s", words.show(name)) end
  ask(path, ("set %s %s"):format(name, protocol.escape(value)))
  return note_on(path, "set " .. name)
end

---@param path string?
---@param text string
---@param settings {seconds: number?, priority: number?}
function client.alert(path, text, settings)
  local request = "alert "
  for _, key in ipairs { "seconds", "priority" } do
    if settings[key] then request = ("%s%s=%s "):format(request, key, settings[key]) end
  end
  ask(path, request .. "-- " .. protocol.escape(text))
end

---@param path string?
---@param order string
---@return string? note
function client.steer(path, order)
  local request = order:gsub("%s+", " "):gsub("^%S+", string.lower)
  ask(path, request)
  return note_on(path, request)
end

---@param path string?
---@param as_json? boolean
---@return string
function client.status(path, as_json)
  if as_json then return ask(path, "status") end
  return protocol.unescape(ask(path, "status text"))
end

---@param path string?
---@return vfd.Canvas screen
---@return string[] lines
---@return integer percent
function client.screenshot(path)
  local width, height, percent, hex, text = ask(path, "screenshot"):match("^(%d+) (%d+) (%d+) (%x+) (.*)$")
  if not width then errors.fail("format", "the player's reply is not a screenshot") end
  local screen = core.canvas(tonumber(width), tonumber(height), words.from_hex(hex))
  return screen, { protocol.unescape(text) }, tonumber(percent)
end

return client
