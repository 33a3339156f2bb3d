-- vfdlua erase.
local program = require "vfd.programs.program"
local transfer = require "vfd.programs.transfer"
local preview = require "vfd.bringup.preview"
local connect = require "vfd.cli.options.connect"

---@type vfd.Main
return function(given)
  local model = connect.model(given, nil, connect.device(given))
  local steps = program.erasing(model.name) -- which refuses a module that stores nothing, before it is opened
  if given["dry-run"] then return transfer.print_plan(model, steps, given.baud) end
  local display <close> = connect.open(given, model.name)
  transfer.carry_out(display, nil, { force = given.force, verify = not given["no-verify"] })
  if display.device == "emu" then preview.new(model):draw(display) end
end
