-- vfdlua list.
local console = require "vfd.support.console"
local devices = require "vfd.support.devices"
local words = require "vfd.support.words"

---@type vfd.Main
return function()
  local found = devices.list()
  for _, entry in ipairs(found) do
    local line = ("%-20s %-6s %-9s %s"):format(entry.device, entry.kind, entry.usb or "", entry.description)
    console.write(words.printable(line), "\n")
  end
  if #found == 0 then console.note(devices.none_attached) end
end
