-- The self-test: test patterns, and for a report the experiments on unconfirmed behaviour.
local core = require "vfd.core"
local host = require "vfd.host"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local words = require "vfd.support.words"
local modules = require "vfd.modules"
local patterns = require "vfd.bringup.patterns"
local preview = require "vfd.bringup.preview"

---@class vfd.SelftestSettings
---@field seconds number for each pattern
---@field report? string the file to write the answers in
---@field destructive? boolean also run the experiments that write flash or EEPROM
---@field force? boolean without a busy line
---@field baud? integer for the report
---@field parity? string for the report

local selftest = {}

---@param question string
---@return string
local function ask(question)
  console.write("  ", question, " ")
  local answer = io.stdin:read("l")
  if not (answer and host.terminal(0)) then console.write("\n") end
  return answer and words.printable((answer:gsub("\r$", ""))) or "(no answer)"
end

--- Runs an experiment and asks about it. Returns what to put in the report.
---@param experiment vfd.Question
---@param d vfd.Display
---@param settings vfd.SelftestSettings
---@param show_glass fun()
---@return string
local function try(experiment, d, settings, show_glass)
  if experiment.destructive and not settings.destructive then
    console.write(experiment.topic, ": skipped, as it writes flash or EEPROM (see --destructive)\n")
    return "  skipped: it needs --destructive"
  end
  console.write(experiment.topic, "\n")
  local ok, result = pcall(experiment.run, d:reset():clear(), settings.force)
  errors.pass_interrupt(result)
  show_glass()
  local outcome = result and ("  %s: %s\n"):format(ok and "measured" or "failed", result) or ""
  return ("%s  asked: %s\n  answer: %s"):format(outcome, experiment.question, ask(experiment.question))
end

--- A function that adds a line to the report. The file is written each time, so that no answer is lost.
---@param path string
---@return fun(format: string, ...: any)
local function reporter(path)
  local text = ""
  return function(format, ...)
    local line = format:format(...) .. "\n"
    text = text .. line
    core.write_file(path, path == "-" and line or text)
  end
end

---@param d vfd.Display
---@param settings vfd.SelftestSettings
function selftest.run(d, settings)
  local model = models.by_name[d.model]
  local seconds = settings.seconds
  local view = d.device == "emu" and preview.new(model)
  local function show_glass()
    if not view then return end
    view:draw(d)
    view:keep()
  end
  local path = settings.report
  local report = path and reporter(path)
  if report then
    report("vfdlua %s self-test of %s, %s", core.version, d, os.date("%Y-%m-%d"))
    report("baud %s, parity %s, flow %s\n", settings.baud or model.baud, settings.parity or "none", d:stats().flow)
    console.note("the report is in " .. path)
  end

  d:reset()
  for i, pattern in ipairs(patterns.of(model)) do
    console.write(("%d. %s: you should see %s.\n"):format(i, pattern.name, pattern.looks))
    pattern.draw(d, seconds)
    show_glass()
    if report then
      report("%s: %s", pattern.name, ask("Is that so? If not, what does the glass show?"))
    else
      d:wait(seconds)
    end
  end
  for _, experiment in ipairs(report and modules.of(model.name).questions or {}) do
    report("\n%s\n  assumed: %s", experiment.topic, experiment.assumed)
    report("%s", try(experiment, d, settings, show_glass))
  end
  d:reset():clear():text("Self-test done")
end

return selftest
