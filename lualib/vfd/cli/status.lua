-- vfdlua status.
local console = require "vfd.support.console"
local words = require "vfd.support.words"
local client = require "vfd.live.client"
local connect = require "vfd.cli.options.connect"

---@type vfd.Main
return function(given)
  local status = client.status(connect.socket(given), given.json)
  console.write(words.printable(status, "\n"), "\n")
end
