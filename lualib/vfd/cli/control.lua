-- vfdlua control.
local console = require "vfd.support.console"
local words = require "vfd.support.words"
local client = require "vfd.live.client"
local steering = require "vfd.live.steering"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"

---@type vfd.Main
return function(given)
  local order = words.trim(table.concat(given, " "))
  local _, refusal = steering.parse(order)
  if refusal then options.misuse("%s", refusal) end
  local note = client.steer(connect.socket(given), order)
  if note then console.note(note) end
end
