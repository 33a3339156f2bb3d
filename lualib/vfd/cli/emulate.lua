-- vfdlua emulate: a virtual module that any program can open as a serial port.
local vfd = require "vfd"
local host = require "vfd.host"
local cli = require "vfd.cli"
local errors = require "vfd.errors"
local loop = require "vfd.live.loop"
local options = require "vfd.cli.options"
local picture = require "vfd.cli.picture"
local preview = require "vfd.cli.preview"

local emulate = {}

local REFRESH_SECONDS, MOST_READS = 0.02, 16

--- Makes the link in one step. Only an old link is ever replaced.
---@param target string
---@param link string
local function make_link(target, link)
  local old, draft = host.stat(link, true), link .. ".new"
  if old and old.type ~= "link" then errors.raise_at(false, "io", "%s exists, and is not a symbolic link", link) end
  local ok, reason = host.symlink(target, draft)
  if ok then ok, reason = os.rename(draft, link) end
  if not ok then errors.raise_at(false, "io", "cannot make the link %s: %s", link, reason) end
end

---@param given table
function emulate.emulate(given)
  local link, model = given.pty or options.misuse("emulate needs --pty LINK"), options.model_of(given)
  options.try_open(given, model, "emu"):close() -- which checks the baud rate and parity
  local file = given.output and picture.file(given.output, given)
  local module = vfd.emulator(model.name, { baud = given.baud or model.baud, parity = given.parity })
  local events, view, master, path = loop.new(), preview.new(model), host.pty()
  if not master then errors.raise_at(false, "io", "cannot make a pseudo-terminal: %s", path) end
  local running, changed, empty_at, refresh_at, saved = true, true, 0, 0, nil

  ---@param bytes string?
  local function feed(bytes)
    local replies = module:feed(bytes, empty_at, events:now())
    if replies ~= "" then host.write(master, replies) end
  end
  local function refresh()
    feed()
    local look = module:screen():bytes() .. module:glass()
      .. table.concat(model.capabilities.graphics and {} or module:lines())
    if file and look ~= saved then picture.save_module(file, module) end
    for _, line in ipairs(module:diagnostics()) do
      view:keep()
      cli.say("vfdlua: " .. line)
    end
    if view.terminal or not file then view:draw(module) end
    saved, changed, refresh_at = look, select(2, module:glass()), events:now() + REFRESH_SECONDS
  end

  events:read(host.signal_pipe(), function() running = false end)
  -- Bytes may have been written at any time since a read last found none, and only what is too soon
  -- even then counts as an overrun.
  events:watch(master, function()
    for _ = 1, MOST_READS do
      local before, bytes = events:now(), host.read(master) or ""
      changed, empty_at = true, bytes == "" and before or empty_at
      if bytes == "" then break end
      feed(bytes)
    end
  end)
  refresh()
  make_link(path, link)
  local _ <close> = setmetatable({}, { __close = function()
    if host.realpath(link) == path then os.remove(link) end
  end })
  cli.say(("vfdlua: a virtual %s is on %s"):format(model.part, link))
  while running do
    events:wait(changed and refresh_at or math.huge)
    if not running or (changed and events:now() >= refresh_at) then refresh() end
  end
end

return emulate
