local vfd = require "vfd"
local h = require "support.helper"
local experiments = require "vfd.modules.gu126x32f.experiments"
local readings = require "vfd.support.readings"

local MODEL = "gu126x32f"
local LEFTOVERS = "11 00 00 7D 1F 1E 1A 7B 10 33 15"

describe("a GU126x32F under each reading", function()
  for label, options in pairs {
    default = {},
    plain = { plain = true },
    ["firmware 3"] = { firmware = 3 },
    ["firmware 3, assuming"] = { firmware = 3, assume = { "area_write_follows_cursor", "reset_keeps_hex" } },
  } do
    it(("shows each frame, among text, resets and redraws (%s)"):format(label), function()
      math.randomseed(#label)
      local modules = h.possible_modules(MODEL, options.assume)
      local frames, d, sent = {}, h.open(MODEL, options)
      for _, each in ipairs(modules) do
        h.feed(each.module, LEFTOVERS .. " 1B 42")
      end
      local blocks = 0
      for step = 1, 120 do
        if math.random(4) == 1 then
          h.pick {
            function() d:font(h.pick { "mini", "10x14" }):home():text("A\nB") end,
            function() d:area_invert(3, 3, 40, 9):text("`") end,
            function() d.native:reset() end,
            function() d:hex_mode(true):clear() end,
          }()
        end
        local c = h.random_frame(frames, 126, 32)
        d:show(c)
        if step % 10 == 0 then d:redraw() end
        local bytes = sent()
        if h.names(MODEL, "\x1BB" .. bytes):find("area_write") then blocks = blocks + 1 end
        for _, each in ipairs(modules) do
          each.module:feed(bytes)
          assert.equal(c, each.module:screen(), ("step %d %s"):format(step, each.name))
        end
      end
      assert.equal(options.firmware == 3, blocks > 0)
    end)
  end

  for _, firmware in ipairs { 2, 3 } do
    it("ends on each frame when painted in the background, with firmware " .. firmware, function()
      math.randomseed(firmware)
      local process = require "support.process"
      local path, frames, taken = process.file("wire", ""), {}, 0
      local d <close> = assert(vfd.open(MODEL, "file:" .. path, { background = true, clock = "virtual", firmware = firmware }))
      local modules = h.possible_modules(MODEL)
      for step = 1, 40 do
        local c = h.random_frame(frames, 126, 32)
        assert.is_false(d:preload(c))
        d:show(c):flush()
        local bytes = process.read(path):sub(taken + 1)
        taken = taken + #bytes
        for _, each in ipairs(modules) do
          each.module:feed(bytes)
          assert.equal(c, each.module:screen(), ("step %d %s"):format(step, each.name))
        end
      end
    end)
  end

  local function text(s) return h.fed(MODEL, '1B 42 "' .. s .. '"'):screen() end
  local function inked(box, ...)
    local area = { ... }
    return function(screen) return h.ink(screen:copy(table.unpack(area))) == box end
  end
  local function reads(answer)
    return function(screen) return screen == text(answer) end
  end
  -- Whether a screen is as the reading's answer describes. Any other answer is the text on the glass.
  local LOOKS = {
    text_keeps_cursor_row = inked("0 7 6 9", 0, 0, 6, 32),
    text_clears_cursor_row = inked("0 8 6 8", 0, 0, 6, 32),
    area_ends_bottom_right = inked("40 10 34 12", 0, 0, 126, 32),
    area_ends_top_left = inked("40 3 30 19", 0, 0, 126, 32),
    rows_follow_font = inked("0 0 1 29", 0, 0, 1, 32),
    rows_follow_bands = inked("0 1 1 30", 0, 0, 1, 32),
    area_write_follows_cursor = inked("0 0 8 8", 0, 0, 126, 32),
    area_write_follows_data = inked("0 0 4 16", 0, 0, 126, 32),
  }
  for _, question in ipairs(readings.questions(MODEL)) do
    local experiment = experiments[question.name]
    for _, reading in ipairs(experiment.answers and question.readings or {}) do
      it("shows the answer for " .. reading.name .. " and no other", function()
        local d, sent = h.open(MODEL)
        experiment.run(d:reset():clear())
        local module = vfd.emulator(MODEL, { assume = { reading.name } })
        module:feed(sent())
        for name, answer in pairs(experiment.answers) do
          assert.equal(name == reading.name, (LOOKS[name] or reads(answer))(module:screen()), name)
        end
      end)
    end
  end
end)

describe("a GU126x32F's events", function()
  it("are not claimed to be keys when another program set the port up", function()
    local module <close> = require "support.fake".start "if got:find('k') then send('\\254') end"
    local d <close> = assert(vfd.open(MODEL, module.link))
    assert.same({ type = "input", value = 0xFE }, d:text("k"):poll(20))
  end)

  it("steer scripts/menu.lua", function()
    local d, printed, screens = h.open(MODEL), {}, {}
    d:eeprom_lock(true):listen("tap", nil)
    local keys = { 9, 5, 4, 4, 6 }
    local keypad = setmetatable({}, {
      __index = function(_, name)
        return function(_, ...)
          if name == "poll" then
            table.insert(screens, d:screen())
            d:press_key(table.remove(keys, 1))
          end
          return d[name](d, ...)
        end
      end,
    })
    local function run(...)
      local globals = { display = keypad, arg = { ... }, print = function(line) table.insert(printed, line) end }
      assert(loadfile("scripts/menu.lua", "t", setmetatable(globals, { __index = _G })))()
    end
    run("setup")
    d:power_cycle()
    run("4", "5", "6")
    assert.equal("Shut down", printed[2])
    assert.are_not.equal(screens[1], screens[2]) -- the unknown key's code
    for i, top in ipairs { 0, 0, 8, 0, 8 } do
      assert.equal(("0 %d 1 8"):format(top), h.ink(screens[i]:copy(0, 0, 1, 32)))
    end
  end)
end)
