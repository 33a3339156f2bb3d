-- Runs a script for the preview, in a process that it has to itself. So its clock, its keys and its output can be
-- the page's, by replacing the functions that give them.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local models = require "vfd.support.models"
local script = require "vfd.programs.script"
local run = require "vfd.preview.run"

local ENDED = {} -- raised by os.exit
local SHORTEST_POLL = 0.001 -- seconds, so that time passes in a loop that only polls

--- Real time that the script spends by itself, as in a sleep of its own, counts too.
---@param playing vfd.Run
---@param display vfd.Display
local function replace_clock(playing, display)
  local start, began = playing.plan.start, core.now()
  local function now() return math.floor(start + display:time() + core.now() - began - playing.awaited) end
  rawset(os, "time", function(date) return date and core.time(date) or now() end)
  rawset(os, "date", function(format, time) return core.date(format, time or now()) end)
  function core.wall_time() return start + core.now() - began end
end

--- A module that the script has not set up is taken to scan its keys since an earlier program did.
---@param playing vfd.Run
---@param display vfd.Display
local function replace_poll(playing, display)
  local methods, pressed = core.methods[display.model], {}
  local poll = methods.poll
  function playing.orders.key(order) table.insert(pressed, order.code) end
  local function next_event()
    local event = poll(display, 0)
    if event or not pressed[1] then return event end
    local code = table.remove(pressed, 1)
    return poll(display:press_key(code), run.slice) or { type = "input", value = code }
  end
  function methods.poll(self, seconds)
    local patience = seconds or 0
    if self ~= display or not (math.type(patience) and patience >= 0) then return poll(self, seconds) end
    local stop = display:time() + patience
    repeat
      local event = next_event()
      if event then return event end
      display:wait(math.max(math.min(stop - display:time(), run.slice), SHORTEST_POLL))
    until display:time() >= stop
    return nil
  end
end

--- A script that opens its own display gets the preview's, so no real device is touched. It stays open.
---@param playing vfd.Run
---@param display vfd.Display
local function replace_open(playing, display)
  local meta, methods = getmetatable(display), core.methods[display.model]
  function playing.plan.library.open(name)
    local model = models.find(name)
    if model == playing.model then return display end
    errors.raise("argument", "the script opens a %s, so choose that module", model.part)
  end
  function methods.close() end
  if type(meta) == "table" then meta.__close = methods.close end
end

--- A script may block after any call, and then reports no frame. So the preview is given each result in case.
---@param playing vfd.Run
---@param joined vfd.Wired
local function send_glimpses(playing, joined)
  local link, sent, watch = joined.wire, 0, nil
  watch = joined.display:listen("watch", function(display, held)
    watch(display, held)
    if held or link.bytes == sent then return end
    sent = link.bytes
    playing:tell("glimpse", run.dots_of(link, playing.is_turned))
  end)
end

---@param status boolean|integer|nil
local function exit(status)
  if status == nil or status == true or status == 0 then error(ENDED, 0) end
  errors.raise("state", "the script exits with the status %s", status)
end

--- Returns what the script does.
---@param playing vfd.Run
---@param joined vfd.Wired
---@return any
return function(playing, joined)
  local plan, display = playing.plan, joined.display
  local chunk = files.load(plan.path, plan.encoding)
  rawset(_G, "arg", table.move(plan.args, 1, #plan.args, 1, { [0] = plan.path }))
  rawset(os, "exit", exit)
  script.set_globals(display, plan.path)
  replace_clock(playing, display)
  replace_poll(playing, display)
  replace_open(playing, display)
  send_glimpses(playing, joined)
  local ok, result = pcall(chunk, table.unpack(plan.args))
  if ok then return result end
  if result ~= ENDED then error(result, 0) end
end
