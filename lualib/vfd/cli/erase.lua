-- vfdlua erase.
local program = require "vfd.programs.program"
local transfer = require "vfd.programs.transfer"
local upload = require "vfd.programs.upload"
local preview = require "vfd.bringup.preview"
local connect = require "vfd.cli.options.connect"

---@type vfd.Main
return function(given)
  local model = connect.model(given, nil, connect.device(given))
  -- These refuse a module that stores nothing or has no lock, before it is opened.
  local steps = upload.with_lock(model.name, program.erasing(model.name), given.lock)
  if given["dry-run"] then return transfer.print_plan(model, steps, given.baud) end
  local display <close> = connect.open(given, model.name)
  transfer.carry_out(display, nil, { force = given.force, verify = not given["no-verify"], lock = given.lock })
  if display.device == "emu" then preview.new(model):draw(display) end
end
