-- vfdlua compile, upload and erase.
local vfd = require "vfd"
local core = require "vfd.core"
local host = require "vfd.host"
local cli = require "vfd.cli"
local errors = require "vfd.errors"
local files = require "vfd.files"
local formats = require "vfd.compiler.formats"
local listing = require "vfd.listing"
local options = require "vfd.cli.options"
local program = require "vfd.program"

local store = {}

---@param text string?
---@return integer[]?
local function sector_list(text)
  if not text then return nil end
  local chosen = {}
  local rest = text:gsub("^none$", ""):gsub("([1-4])%-?([1-4]?)%f[%D][, ]*", function(first, last)
    for sector = tonumber(first), tonumber(last) or tonumber(first) do chosen[sector] = true end
    return ""
  end)
  if rest ~= "" or (text ~= "none" and not next(chosen)) then
    options.misuse("--sectors must be numbers from 1 to 4, such as 1,2 or 3-4, or none, got %s", errors.show(text))
  end
  return errors.keys(chosen)
end

--- What the script prints goes to standard error, clear of any output.
---@param given table
---@param model vfd.Model
---@param stream? boolean
---@return vfd.Program
local function compile(given, model, stream)
  rawset(_G, "print", function(...)
    local words = table.pack(...)
    for i = 1, words.n do words[i] = tostring(words[i]) end
    cli.say(table.concat(words, "\t"))
  end)
  io.output(io.stderr)
  local ok, compiled = pcall(vfd.compile, model.name, given[1], {
    boot = given.boot, slot = given.slot, sectors = sector_list(given.sectors), optimise = given.optimise ~= 0,
    stream = stream, plain = given.plain, strict = given.strict, firmware = given.firmware, encoding = given.encoding,
    args = table.move(given, 2, #given, 1, {}),
  })
  if not ok and errors.is(compiled) and compiled.code == "argument" and not compiled.where then
    options.misuse("%s", compiled.message)
  end
  if not ok then error(compiled, 0) end
  for _, warning in ipairs(compiled.warnings) do cli.say(warning) end
  return compiled
end

---@param given table
function store.compile(given)
  local out = given.output
  if not (out or given.list) then options.misuse("compile needs -o OUT, or --list") end
  local model = options.model_of(given)
  local format = given.format or ({ hex = "hex", c = "c", h = "c", raw = "raw" })[files.extension(out or "")] or "vfdm"
  if not table.concat(formats.names, " "):find("%f[%w]" .. format:gsub("%W", "?") .. "%f[%W]") then
    options.misuse("--format must be %s, got %s", errors.list(formats.names), errors.show(format))
  elseif out and host.realpath(out) and host.realpath(out) == host.realpath(given[1]) then
    options.misuse("-o would overwrite the script itself")
  end
  local compiled = compile(given, model, not model.capabilities.macros and format ~= "vfdm" and format ~= "body")
  if out then
    local contents, waits = formats.write(compiled, format, out, given.boot and 0 or given.slot)
    local beside = out ~= "-" and (host.stat(out) or { type = "file" }).type == "file" and out .. ".waits"
    if waits and beside then core.write_file(beside, waits) end
    core.write_file(out, contents)
    if compiled.stream and beside and not waits then os.remove(beside) end
    if waits then cli.say(beside and "vfdlua: the waits are in " .. beside or waits:sub(1, -2)) end
  end
  if given.list then (out == "-" and cli.say or cli.write)(formats.list(compiled)) end
end

--- Seconds for `bytes` at the baud rate, with the commands' busy times.
---@param model vfd.Model
---@param steps vfd.Step[]
---@param baud integer
---@return number
local function duration(model, steps, baud)
  local module <close> = vfd.emulator(model.name, { baud = baud })
  for _, step in ipairs(steps) do module:feed(step.bytes, (select(2, module:timing()))) end
  return (select(2, module:timing()))
end

---@param model vfd.Model
---@param steps vfd.Step[]
---@param given table
local function print_plan(model, steps, given)
  local total, baud = 0, math.tointeger(given.baud) or model.baud
  for _, step in ipairs(steps) do
    step.bytes = vfd.encode(model.name, step.name, table.unpack(step.args))
    total = total + #step.bytes
    cli.write(("%6d bytes  %s\n"):format(#step.bytes, listing.call(model.name, step, true)))
  end
  local notice = program.target(model.name).notice
  cli.write(("%6d bytes in all, about %.1f s at %d baud. Nothing was sent.\n"):format(total,
    duration(model, steps, baud), baud),
    notice and "Note: " .. notice .. ".\n" or "")
end

--- A bar on a terminal; elsewhere a line for each tenth, if it takes a while.
---@return fun(done: integer, total: integer)
local function progress_bar()
  local terminal, start, shown_at, tenth = host.terminal(2), core.now(), 0, 0
  return function(done, total)
    local elapsed, share = core.now() - start, done / total
    local due = terminal and (done == total or core.now() - shown_at > 0.1) or (elapsed > 2 and share * 10 >= tenth + 1)
    if not due or done == 0 or tenth == 10 then return end
    shown_at, tenth = core.now(), math.floor(share * 10)
    local left, filled = math.ceil(elapsed / share - elapsed), math.floor(share * 30)
    io.stderr:write(("%s[%s%s] %3d%%  %d of %d bytes, %d:%02d left %s"):format(terminal and "\r" or "",
      ("#"):rep(filled),
      ("-"):rep(30 - filled), math.floor(share * 100), done, total, left // 60, left % 60,
      (done == total or not terminal) and "\n" or ""))
  end
end

---@param given table
---@param model vfd.Model
---@param job string
---@param act fun(display: vfd.Display, settings: table): vfd.Display, string
local function carry_out(given, model, job, act)
  local display <close> = options.open(given, model.name)
  local ok, err, verdict = pcall(act, display,
    { force = given.force, verify = not given["no-verify"], progress = progress_bar(),
    notice = function(text) cli.say("vfdlua: " .. text) end })
  if not ok and errors.is(err) and err.code == "interrupted" then
    errors.raise_at(false, "interrupted", "interrupted at a safe point; the %s is incomplete, so run it again", job)
  end
  if not ok then error(err, 0) end
  cli.say(("vfdlua: %s done on %s; %s"):format(job, display, verdict))
  if display.device == "emu" then require "vfd.cli.preview".new(model):draw(display) end
end

---@param given table
function store.upload(given)
  local bytes = given[1] ~= "-" and core.read_file(given[1]) or nil
  local is_program = not bytes or bytes:find("^VFDM") or files.extension(given[1]) == "vfdm"
  local stored = is_program and program.parse(bytes or core.read_file("-"), files.name(given[1]))
  local model = options.model_of(given, stored and stored.model, options.device_of(given))
  if stored and stored.model ~= model.name then
    errors.raise_at(false, "argument", "%s is for the %s, not the %s; nothing was sent", given[1], stored.model,
      model.name)
  elseif stored and (given.sectors or given.optimise
    or (given.boot and not stored.macros[model.commands.macro_run and 0 or 1])) then
    options.misuse("%s is compiled already, so --boot, --sectors and -O cannot change it", given[1])
  end
  stored = stored or compile(given, model)
  if given["dry-run"] then return print_plan(model, stored:steps(), given) end
  carry_out(given, model, "upload", function(display, settings)
    settings.run, settings.slot = given.run, given.slot
    return display:upload(stored, settings)
  end)
end

---@param given table
function store.erase(given)
  local model = options.model_of(given, nil, options.device_of(given))
  local steps = program.target(model.name).erase()
  if given["dry-run"] then return print_plan(model, steps, given) end
  carry_out(given, model, "erase", function(display, settings) return display:erase(settings) end)
end

return store
