-- The self-test: test patterns, and for a report the experiments on unconfirmed behaviour.
local core = require "vfd.core"
local host = require "vfd.host"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local readings = require "vfd.support.readings"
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

--- Asks which of the readings' outcomes was seen. Any other answer is kept in words, and settles nothing.
---@param question vfd.Question
---@param experiment vfd.Experiment
---@return string answer
---@return string? reading
local function ask_which(question, experiment)
  if not experiment.answers then return ask(experiment.question) end
  console.write("  ", experiment.question, "\n")
  for i, reading in ipairs(question.readings) do
    console.write(("    %d. %s\n"):format(i, experiment.answers[reading.name]))
  end
  local answer = ask("Give its number, or describe what you saw:")
  local reading = question.readings[tonumber(answer:match("^%s*(%d)%.?%s*$") or "")]
  if not reading then return answer end
  return experiment.answers[reading.name], reading.name
end

--- Runs an experiment and asks about it.
---@param question vfd.Question
---@param d vfd.Display
---@param settings vfd.SelftestSettings
---@param show_glass fun()
---@return string[] lines for the report
---@return string? reading that the result justifies
local function try(question, d, settings, show_glass)
  local experiment = (modules.of(d.model).experiments or {})[question.name]
  if not experiment then return { "skipped: it has no experiment" } end
  if experiment.destructive and not settings.destructive then
    console.write(question.topic, ": skipped, as it writes flash or EEPROM (see --destructive)\n")
    return { "skipped: it needs --destructive" }
  end
  console.write(question.topic, "\n")
  local ok, result, reading = pcall(experiment.run, d:reset():clear(), settings.force)
  errors.pass_interrupt(result)
  show_glass()
  local lines = { result and ("%s: %s"):format(ok and "measured" or "failed", result) or nil }
  if lines[1] then console.write("  ", words.printable(lines[1]), "\n") end
  if ok and not reading and experiment.question then
    local answer
    answer, reading = ask_which(question, experiment)
    table.insert(lines, "asked: " .. experiment.question)
    table.insert(lines, "answer: " .. answer)
  end
  if reading then table.insert(lines, "reading: " .. reading) end
  return lines, reading
end

--- Tries each open question, and returns the line to end with.
---@param d vfd.Display
---@param settings vfd.SelftestSettings
---@param show_glass fun()
---@param report fun(format: string, ...: any)
---@return string
local function try_all(d, settings, show_glass, report)
  local justified = {}
  for _, question in ipairs(readings.questions(d.model)) do
    report("\n%s\n  assumed: %s", question.topic, question.handling)
    local lines, reading = try(question, d, settings, show_glass)
    for _, line in ipairs(lines) do
      report("  %s", line)
    end
    justified[#justified + 1] = reading
  end
  if #justified == 0 then return "These answers settle no question, so give no --assume." end
  return "These answers justify:\n--assume " .. table.concat(justified, ",")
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
    report("vfdlua %s self-test of %s, %s", core.version, d, core.date("%Y-%m-%d"))
    local flow = ("%s (handshake %s)"):format(d:stats().flow, d:test_handshake())
    report("baud %s, parity %s, flow %s\n", settings.baud or model.baud, settings.parity or "none", flow)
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
  local conclusion = report and try_all(d, settings, show_glass, report)
  d:reset():clear():text("Self-test done")
  if not conclusion then return end
  report("\n%s", conclusion)
  if path ~= "-" then console.write(conclusion, "\n") end
end

return selftest
