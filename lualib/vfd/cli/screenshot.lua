-- vfdlua screenshot.
local picture = require "vfd.support.picture"
local client = require "vfd.live.client"
local connect = require "vfd.cli.options.connect"
local picture_file = require "vfd.cli.options.picture"

---@type vfd.Main
return function(given)
  local file = picture_file(given[1], given)
  picture.save(file, client.screenshot(connect.socket(given)))
end
