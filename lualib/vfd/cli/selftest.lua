-- vfdlua selftest: test patterns, and with --report the experiments on unconfirmed behaviour.
local vfd = require "vfd"
local core = require "vfd.core"
local host = require "vfd.host"
local cli = require "vfd.cli"
local errors = require "vfd.errors"
local options = require "vfd.cli.options"
local preview = require "vfd.cli.preview"

local selftest = {}

local ALPHABET = "ABCDEFGHIJKLMNOPQRST\nabcdefghij0123456789"

-- How to show each module's fonts.
local FONTS = {
  gp1212a02a = function(d)
    d:font_size(8):text("6x8 ABC abc\n"):font_size(16):text("8x16 日本語\n"):font_size(32):text("16x32")
  end,
  m202md12ba = function(d) d:text(ALPHABET) end,
  gu126x32f = function(d)
    d:font("mini"):home():text("MINI"):font("5x7"):cursor(0, 15):text("5x7 ABC abc"):font("10x14"):cursor(0,
      31):text("10x14")
  end,
  gu140x16g = function(d) d:text("5x7 ABC\nabc "):cursor(56, 0):font_size(16):text("8x16 日本") end,
}

---@param d vfd.Display
---@param seconds number
local function brightness_steps(d, seconds)
  for percent = 20, 100, 20 do d:brightness(percent):wait(seconds / 5) end
end

--- Each pattern is its name, what it should look like, and a function that draws it.
---@param d vfd.Display
---@param seconds number
---@return table[]
local function patterns(d, seconds)
  local w, h, graphic = d.width, d.height, vfd.models[d.model].capabilities.graphics
  ---@param draw fun(c: vfd.Canvas)
  ---@param rows string[]
  ---@return function
  local function showing(draw, rows)
    return function()
      local canvas = graphic and d:canvas()
      if canvas then draw(canvas) end
      d:show(canvas or rows)
    end
  end
  local all = showing(function(c) c:fill() end, { ("█"):rep(20), ("█"):rep(20) })
  return {
    { "all dots", "every dot lit, evenly", all },
    { "border", graphic and "a line one dot wide along all four edges" or "a block in each corner",
      showing(function(c) c:rect(0, 0, w, h) end, { "█                  █", "█                  █" }) },
    { "grid", graphic and "squares of 8 dots, from the top left corner" or "a chessboard of blocks", showing(function(c)
      for x = 0, w, 8 do c:line(x, 0, x, h):line(0, x, w, x) end
    end, { ("█ "):rep(10), (" █"):rep(10) }) },
    { "bit order", graphic
      and "one unbroken line from the top left corner, falling to the right; a saw's teeth mean reversed bits"
      or "the digits 0 to 9 twice, above the letters A to T",
      showing(function(c) c:line(0, 0, h - 1, h - 1) end, { ("0123456789"):rep(2), "ABCDEFGHIJKLMNOPQRST" }) },
    { "fonts", "each built-in font, with no letter missing or doubled", function() FONTS[d.model](d:clear()) end },
    { "brightness", "all dots, getting brighter in five steps", function()
      all()
      brightness_steps(d, seconds)
    end },
  }
end

---@param question string
---@return string
local function ask(question)
  cli.write("  ", question, " ")
  local answer = io.stdin:read("l")
  if not (answer and host.terminal(0)) then cli.write("\n") end
  return answer and errors.printable((answer:gsub("\r$", ""))) or "(no answer)"
end

---@param d vfd.Display
---@param given table
---@param report string[]
---@param view vfd.Preview?
local function run_experiments(d, given, report, view)
  for _, experiment in ipairs(require "vfd.unconfirmed") do
    if experiment.model == d.model then
      local skipped = experiment.destructive and not given.destructive
      cli.write(("%s%s\n"):format(experiment.topic,
        skipped and ": skipped, as it writes flash or EEPROM (see --destructive)" or ""))
      report[#report + 1] = ("\n%s\n  assumed: %s"):format(experiment.topic, experiment.assumed)
      if skipped then
        report[#report + 1] = "  skipped: it needs --destructive"
      else
        local ok, result = pcall(experiment.run, d:reset():clear(), given.force)
        if not ok and errors.is(result) and result.code == "interrupted" then error(result, 0) end
        if view then view:draw(d); view:keep() end
        if type(result) == "string" or not ok then
          report[#report + 1] = ("  %s: %s"):format(ok and "measured" or "failed", result)
        end
        report[#report + 1] = ("  asked: %s\n  answer: %s"):format(experiment.question, ask(experiment.question))
      end
    end
  end
end

---@param given table
function selftest.selftest(given)
  local device = options.device_of(given)
  local model, seconds = options.model_of(given, nil, device), given.seconds or 2
  if given.destructive and not given.report then options.misuse("--destructive goes with --report") end
  if seconds < 0 or seconds > 3600 then options.misuse("--seconds must be 0 to 3600, got %s", seconds) end
  local path = given.report == true and ("vfdlua-report-%s.txt"):format(model.name) or given.report
  -- With no glass to look at, there is nothing to wait for.
  local unseen = device:find("^file:") or (device == "emu" and not host.terminal(1))
  local d <close>, message, code = options.try_open(given, model, device, unseen and "virtual" or nil)
  if not d then errors.raise_at(false, code, "%s", message) end
  local view = device == "emu" and preview.new(model)
  local report = { ("vfdlua %s self-test of %s, %s\nbaud %s, parity %s, flow %s\n"):format(vfd.version, d,
    os.date("%Y-%m-%d"),
    given.baud or model.baud, given.parity or "none", d:stats().flow) }
  local _ <close> = path and setmetatable({}, { __close = function() -- what was answered is kept, whatever happens
    core.write_file(path, table.concat(report, "\n") .. "\n")
    cli.say("vfdlua: the report is in " .. path)
  end })

  d:reset()
  for i, pattern in ipairs(patterns(d, seconds)) do
    cli.write(("%d. %s: you should see %s.\n"):format(i, pattern[1], pattern[2]))
    pattern[3]()
    if view then view:draw(d); view:keep() end
    if path then
      report[#report + 1] = ("%s: %s"):format(pattern[1], ask("Is that so? If not, what does the glass show?"))
    else
      d:wait(seconds)
    end
  end
  if path then run_experiments(d, given, report, view) end
  d:reset():clear():text("Self-test done")
end

return selftest
