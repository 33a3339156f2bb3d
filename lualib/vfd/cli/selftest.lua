-- vfdlua selftest.
local host = require "vfd.host"
local selftest = require "vfd.bringup.selftest"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"

local DEFAULT_SECONDS, MOST_SECONDS = 2, 3600

---@type vfd.Main
return function(given)
  local device = connect.device(given)
  local seconds = given.seconds or DEFAULT_SECONDS
  local model = connect.model(given, nil, device)
  if given.destructive and not given.report then options.misuse("--destructive goes with --report") end
  if seconds < 0 or seconds > MOST_SECONDS then
    options.misuse("--seconds must be 0 to %d, got %s", MOST_SECONDS, seconds)
  end
  -- With no glass to look at, there is nothing to wait for.
  local unseen = device:find("^file:") or (device == "emu" and not host.terminal(1))
  local display <close> = connect.to(given, model, device, unseen and "virtual" or nil)
  selftest.run(display, {
    seconds = seconds,
    report = given.report == true and ("vfdlua-report-%s.txt"):format(model.name) or given.report,
    destructive = given.destructive,
    force = given.force,
    baud = given.baud,
    parity = given.parity,
  })
end
