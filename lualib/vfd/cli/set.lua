-- vfdlua set.
local console = require "vfd.support.console"
local client = require "vfd.live.client"
local connect = require "vfd.cli.options.connect"

---@type vfd.Main
return function(given)
  local note = client.set(connect.socket(given), given[1], given[2])
  if note then console.note(note) end
end
