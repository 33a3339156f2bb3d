-- vfdlua upload and erase.
local core = require "vfd.core"
local host = require "vfd.host"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local listing = require "vfd.support.listing"
local program = require "vfd.programs.program"
local preview = require "vfd.bringup.preview"
local compile = require "vfd.cli.compile"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"

local store = {}

local BAR_WIDTH, BAR_SECONDS, QUIET_SECONDS = 30, 0.1, 2

---@param model vfd.Model
---@param steps vfd.Step[]
---@param given vfd.Given
local function print_plan(model, steps, given)
  local total, baud = 0, math.tointeger(given.baud) or model.baud
  local module <close> = core.emulator(model.name, { baud = baud })
  local seconds = 0
  for _, step in ipairs(steps) do
    module:feed(step.bytes, seconds)
    seconds = select(2, module:timing())
    total = total + #step.bytes
    console.write(("%6d bytes  %s\n"):format(#step.bytes, listing.call(model.name, step, true)))
  end
  console.write(("%6d bytes in all, about %.1f s at %d baud. Nothing was sent.\n"):format(total, seconds, baud))
  local notice = program.storage(model.name).notice
  if notice then console.write("Note: ", notice, ".\n") end
end

---@param done integer
---@param total integer
---@param elapsed number
---@return string
local function bar_line(done, total, elapsed)
  local filled, left = BAR_WIDTH * done // total, math.ceil(elapsed * (total - done) / done)
  local bar = ("#"):rep(filled) .. ("-"):rep(BAR_WIDTH - filled)
  local percent = 100 * done // total
  return ("[%s] %3d%%  %d of %d bytes, %d:%02d left "):format(bar, percent, done, total, left // 60, left % 60)
end

--- A bar on a terminal; elsewhere a line for each tenth, if it takes a while.
---@return fun(done: integer, total: integer)
local function progress_bar()
  local terminal, start = host.terminal(2), core.now()
  local shown_at, tenths = -math.huge, 0
  return function(done, total)
    local elapsed = core.now() - start
    if done == 0 or tenths == 10 then return end
    if terminal and (done == total or elapsed - shown_at > BAR_SECONDS) then
      io.stderr:write("\r", bar_line(done, total, elapsed), done == total and "\n" or "")
    elseif not terminal and elapsed > QUIET_SECONDS and 10 * done // total > tenths then
      io.stderr:write(bar_line(done, total, elapsed), "\n")
    else
      return
    end
    shown_at, tenths = elapsed, 10 * done // total
  end
end

---@param given vfd.Given
---@param model vfd.Model
---@param job string
---@param act fun(display: vfd.Display, settings: table): vfd.Display, string
local function carry_out(given, model, job, act)
  local display <close> = connect.open(given, model.name)
  local ok, err, verdict = pcall(act, display, {
    force = given.force,
    verify = not given["no-verify"],
    progress = progress_bar(),
    notice = console.note,
  })
  if errors.is(err, "interrupted") then
    errors.fail("interrupted", "interrupted at a safe point; the %s is incomplete, so run it again", job)
  end
  if not ok then error(err, 0) end
  console.note(("%s done on %s; %s"):format(job, display, verdict))
  if display.device == "emu" then preview.new(model):draw(display) end
end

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

---@param given vfd.Given
function store.upload(given)
  local stored = read_program(given[1])
  local model = connect.model(given, stored and stored.model, connect.device(given))
  if stored then check_suits(stored, model, given) end
  stored = stored or compile.program(given, model)
  if given["dry-run"] then return print_plan(model, stored:steps(), given) end
  carry_out(given, model, "upload", function(display, settings)
    settings.run, settings.slot = given.run, given.slot
    return display:upload(stored, settings)
  end)
end

---@param given vfd.Given
function store.erase(given)
  local model = connect.model(given, nil, connect.device(given))
  local steps = program.erasing(model.name)
  if given["dry-run"] then return print_plan(model, steps, given) end
  carry_out(given, model, "erase", function(display, settings) return display:erase(settings) end)
end

return store
