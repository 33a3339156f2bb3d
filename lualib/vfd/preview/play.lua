-- The work of a process that plays the file for the preview, by the kind of file.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local modules = require "vfd.modules"
local program = require "vfd.programs.program"
local playlist = require "vfd.signage.playlist"
local capture = require "vfd.bringup.capture"
local play_script = require "vfd.preview.play_script"
local play_slides = require "vfd.preview.play_slides"
local play_stored = require "vfd.preview.play_stored"
local run = require "vfd.preview.run"

local CPU_SECONDS = 5 -- a script that computes for longer without waiting is taken to be endless
local CHECK_EVERY = 100000 -- instructions
local MOST_MISTAKES = 20
local MOST_IGNORED = 20
local LONG_WAIT = 3600

--- Has the preview watch each file that a function is given, until the function that this returns is called.
---@param playing vfd.Run
---@param owner table
---@param name string
---@return fun()
local function report_reads(playing, owner, name)
  local read, seen = owner[name], {}
  owner[name] = function(path, ...)
    if type(path) == "string" and not seen[path] then
      seen[path] = true
      playing:tell("file", path)
    end
    return read(path, ...)
  end
  return function() owner[name] = read end
end

--- Has it watch the pictures and modules that the file uses.
---@param playing vfd.Run
local function report_files(playing)
  for _, name in ipairs { "image", "animation" } do
    report_reads(playing, core, name)
    playing.plan.library[name] = core[name]
  end
  report_reads(playing, _G, "dofile")
  report_reads(playing, _G, "loadfile")
  table.insert(package.searchers, 2, function(name)
    local path = package.searchpath(name, package.path)
    if path then playing:tell("file", path) end
  end)
end

--- A playlist names more files, and may say how the module is mounted. The compiler reads one too.
---@param playing vfd.Run
local function observe_playlists(playing)
  local read = playlist.from
  function playlist.from(...)
    local _ <close> = errors.finally(report_reads(playing, core, "read_file"))
    local list = read(...)
    playing.is_turned = playing.is_turned or list.rotate == 180
    return list
  end
end

---@param playing vfd.Run
local function divert_print(playing)
  rawset(_G, "print", function(...)
    local items = table.pack(...)
    for i = 1, items.n do
      items[i] = tostring(items[i])
    end
    playing:tell("note", { text = table.concat(items, "\t") })
  end)
  io.output(io.stderr)
end

---@param playing vfd.Run
local function limit_computing(playing)
  debug.sethook(function()
    if os.clock() - playing.waited_at < CPU_SECONDS then return end
    errors.raise("timeout", "it has computed for %d s without a wait: is a loop endless?", CPU_SECONDS)
  end, "", CHECK_EVERY)
end

---@param playing vfd.Run
local function play_source(playing)
  local plan, joined = playing.plan, playing:connect()
  local is_text, greeting = playlist.is_text(plan.path), joined.wire.bytes
  local result = not is_text and play_script(playing, joined) or nil
  if is_text or playlist.is_spec(result) then
    play_slides(playing, joined, playlist.from(result, plan.path, { encoding = plan.encoding, needs_files = true }))
  end
  if joined.wire.bytes == greeting then errors.fail("state", "the script draws nothing, and returns no playlist") end
  joined.display:raw("") -- which waits out a scroll or a pause
  playing:note("the script has ended")
  while true do
    joined.display:wait(LONG_WAIT)
  end
end

--- A capture goes to a module that has just been switched on.
---@param playing vfd.Run
local function play_capture(playing)
  local plan, link, ignored = playing.plan, playing:lay_wire(), 0
  local replay = modules.of(plan.model).replay
  link.module:feed(plan.form.midstream and replay and replay.opened or "")
  link:send(capture.module_bytes(core.read_file(plan.path), plan.path, plan.form))
  function playing.orders.power() link.module:power_cycle() end
  while true do
    playing:watch(link, run.slice)
    link:wait(run.slice)
    for _, line in ipairs(link.module:diagnostics()) do
      ignored = ignored + 1
      if ignored <= MOST_IGNORED then playing:tell("note", { text = line:match("^byte %d+: (.*)") or line }) end
    end
  end
end

---@param playing vfd.Run
local function play_program(playing)
  local stored = program.load(playing.plan.path)
  if stored.model ~= playing.model.name then
    errors.fail("argument", "the program is for the %s, so choose that module", models.by_name[stored.model].part)
  end
  play_stored(playing, stored)
end

---@param playing vfd.Run
local function play_compiled(playing)
  local plan, model = playing.plan, playing.model
  if not modules.of(model.name).storage then
    errors.fail("unsupported", "the %s has no storage, so it always needs a host", model.part)
  end
  local options = { boot = model.capabilities.macros, encoding = plan.encoding, args = plan.args }
  for name, value in pairs(plan.drawing) do
    options[name] = value
  end
  debug.sethook() -- the compiler has a limit of its own
  local stored = plan.library.compile(model.name, plan.path, options)
  for _, warning in ipairs(stored.warnings) do
    playing:note(warning)
  end
  play_stored(playing, stored)
end

local PLAYERS = { source = play_source, capture = play_capture, program = play_program }

--- Plays until the process is ended, or reports the mistakes that stop it.
---@param plan vfd.RunPlan
---@param channel vfd.Channel
return function(plan, channel)
  local playing = run.new(plan, channel)
  report_files(playing)
  observe_playlists(playing)
  divert_print(playing)
  limit_computing(playing)
  local _, err = pcall(plan.flash and play_compiled or PLAYERS[plan.kind], playing)
  debug.sethook()
  local mistakes = {}
  for line in errors.text(err):gmatch("[^\n]+") do
    if #mistakes < MOST_MISTAKES then table.insert(mistakes, playing.places:find(line)) end
  end
  playing:tell("mistakes", mistakes[1] and mistakes or { { text = "the script raises an error with no message" } })
end
