-- vfdlua upload.
local core = require "vfd.core"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local program = require "vfd.programs.program"
local transfer = require "vfd.programs.transfer"
local upload = require "vfd.programs.upload"
local preview = require "vfd.bringup.preview"
local options = require "vfd.cli.options"
local compile = require "vfd.cli.options.compile"
local connect = require "vfd.cli.options.connect"

--- The program in the file, if it is compiled already.
---@param path string
---@return vfd.Program?
local function read_program(path)
  local bytes = core.read_file(path)
  if path == "-" or program.is_file(path, bytes) then return program.parse(bytes, files.name(path)) end
end

---@param stored vfd.Program
---@param model vfd.Model
---@param given vfd.Given
local function check_suits(stored, model, given)
  if stored.model ~= model.name then
    errors.fail("argument", "%s is for the %s, not the %s; nothing was sent", given[1], stored.model, model.name)
  end
  local boots = stored.macros[program.storage(model.name).boot_slot]
  if given.sectors or given.optimise or (given.boot and not boots) then
    options.misuse("%s is compiled already, so --boot, --sectors and -O cannot change it", given[1])
  end
end

---@type vfd.Main
return function(given, library)
  local stored = read_program(given[1])
  local model = connect.model(given, stored and stored.model, connect.device(given))
  if stored then check_suits(stored, model, given) end
  stored = stored or compile(given, model, library)
  local old = given.since and program.given(model.name, given.since, "upload", "since")
  local boot_slot = program.storage(model.name).boot_slot
  if old and boot_slot and old.macros[boot_slot] and not stored.macros[boot_slot] then
    console.note(("%s starts at power-up, but this program does not: compile it with --boot"):format(given.since))
  end
  local steps = upload.with_lock(model.name, stored:steps(old), given.lock)
  if given["dry-run"] then return transfer.print_plan(model, steps, given.baud) end
  local display <close> = connect.open(given, model.name)
  local settings = { force = given.force, verify = not given["no-verify"], run = given.run, slot = given.slot }
  settings.lock = given.lock
  settings.since = old
  transfer.carry_out(display, stored, settings)
  if display.device == "emu" then preview.new(model):draw(display) end
end
