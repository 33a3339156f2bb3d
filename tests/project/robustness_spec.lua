local vfd = require "vfd"
local helper = require "support.helper"
local process = require "support.process"

local in_new_state = assert(package.loadlib(process.build .. "/tests/states.so", "run"))
local SETUP = ("package.path, package.cpath = %q, %q; vfd = require 'vfd'"):format(package.path, package.cpath)

describe("objects", function()
  it("refuse every call after close, and bear a second close", function()
    for _, model in ipairs(helper.models) do
      local d = helper.open(model)
      local native = d.native
      d:close()
      d:close()
      for _, name in ipairs(helper.commands(model, function() return true end)) do
        local args = helper.random_args(model, name)
        if args then helper.raises("closed", "closed", d[name], d, table.unpack(args)) end
      end
      for _, name in ipairs { "flush", "screen", "stats", "redraw", "lines" } do
        helper.raises("closed", "closed", d[name], d)
      end
      helper.raises("closed", "closed", native.raw, native, "x")
    end
  end)

  it("may be collected in any order, even while a finaliser still uses them", function()
    local results = {}
    for _, model in ipairs(helper.graphic) do
      local late = setmetatable({}, {
        __gc = function(self)
          results[#results + 1] = pcall(self.d.text, self.d, "x")
          for _, use in ipairs { self.c.bytes, self.module.screen, self.decoder.feed } do
            for _, object in pairs(self) do
              pcall(use, object, "x")
            end
          end
          pcall(vfd.measure, "x", { font = self.font })
        end,
      })
      late.d, late.module, late.decoder = helper.open(model), vfd.emulator(model), require "vfd.core".decoder(model)
      late.c, late.font = late.d:canvas(), vfd.font("mini")
    end
    collectgarbage()
    collectgarbage()
    assert.same({ false, false, false }, results)
  end)

  it("stay usable after errors in listeners, and across coroutines", function()
    local d = helper.open("m202md12ba")
    d:listen("tap", function() error("from a listener") end)
    assert.error_matches(function() d:text("a") end, "from a listener")
    d:listen("tap", coroutine.yield)
    assert.is_false((coroutine.resume(coroutine.create(function() d:text("b") end))))
    d:listen("tap", nil)
    local writer = coroutine.wrap(function()
      d:text("c")
      coroutine.yield()
      d:text("d")
    end)
    writer()
    writer()
    helper.holds("abcd", d:lines()[1])
  end)

  it("survive a failure of each allocation", function()
    local source = [[local d = assert(vfd.open("gu126x32f", "emu", { clock = "virtual" }))
      d:text("Grüße"):show(d:canvas():text(0, 0, "a b", { wrap = true, width = 9 }):polygon { 1, 1, 9, 9, 1, 9 }):lines()
      vfd.decode("gu126x32f", vfd.encode("gu126x32f", "text", "x"))
      vfd.image("tests/samples/v1-playlist.pbm"):copy():bytes()
      pcall(d.dimming, d, 99)]]
    local allowed = 0
    while not in_new_state(SETUP, source, allowed) and allowed < 2000 do
      allowed = allowed + 1
    end
    assert.is_true(allowed > 20 and allowed < 2000)
  end)

  it("in two Lua states know nothing of each other", function()
    local d = helper.open("m202md12ba"):text("mine")
    assert.is_true(in_new_state(SETUP, [[assert(vfd.open("m202md12ba"):text("other"):lines()[1]:find("^other"))]], 1 << 30))
    helper.holds("mine!", d:text("!"):lines()[1])
  end)
end)

describe("the module #plain", function()
  local module = process.build .. "/vfd/core.so"

  it("exports only its opener, and does not link Lua", function()
    assert.equal("luaopen_vfd_core\n", (process.ok("nm -D --defined-only -j " .. module)))
    assert.is_nil(process.ok("ldd " .. module):find("liblua"))
  end)

  it("has no writable data, but for the tables of libraries that it loads under a lock", function()
    local objects = module:gsub("vfd/core.so$", "obj")
    local symbols = process.ok(("objdump -t $(find %s -name '*.o' | grep -v /cli/)"):format(objects))
    local writable = {}
    for section, name in symbols:gmatch(" O (%S+)%s+%x+ ([^\n]+)") do
      if not section:find("^%.rodata") and not section:find("^%.data%.rel%.ro") then writable[name] = true end
    end
    assert.is_true(writable.loading)
    for name in pairs(writable) do
      assert.truthy(name == "loading" or name:find("_library$") or writable[name .. "_library"], name)
    end
  end)
end)

describe("input past a limit #plain", function()
  it("is refused at once, in little memory", function()
    local huge = process.path("huge.lua")
    process.ok("truncate -s 2G " .. huge)
    for _, case in ipairs {
      { "-e 'vfd.canvas(32768, 32768)'", "67108864" },
      { "-e 'vfd.font(\"5x7\", 100000)'", "256" },
      { "-e 'display:text((\"x\"):rep(1 << 21))'", "1048576" },
      { ("-e 'vfd.image %q'"):format(process.file("a.pbm", "P4\n60000 60000\n")), "60000" },
      { ("-e 'vfd.image %q'"):format(huge), "limit" },
      { ("-e 'vfd.font %q'"):format(huge), vfd.features.freetype and "limit" or "libfreetype" },
      { huge, "limit" },
      { "play " .. huge, "limit" },
      { "decode /dev/zero", "limit" },
      { "send < /dev/zero", "limit" },
      { "play " .. process.file("many.lua", "return { [1e9] = 'a' }"), "100000" },
    } do
      local status, _, err = process.run("ulimit -v 150000; vfdlua " .. case[1])
      helper.holds(case[2], err)
      assert.equal(1, status)
    end
  end)
end)
