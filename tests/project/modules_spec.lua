-- A module is its two places, and nothing else knows of it: the recipe of docs/architecture.md.
local h = require "support.helper"
local process = require "support.process"

describe("a copy of the tree #packaging #plain", function()
  local tree

  local function build() process.ok("make -s -j4 CFLAGS=-O0 OPTIONAL= build/vfdlua -C " .. tree) end
  local function vfdlua(arguments, input) return (process.ok(tree .. "/build/vfdlua " .. arguments, input)) end

  lazy_setup(function()
    tree = process.folder()
    process.ok("cp -r Makefile src lualib scripts " .. tree)
  end)

  describe("with a fifth module dropped in", function()
    lazy_setup(function()
      process.ok(("cp -r tests/project/toy32x8 %s/src/modules"):format(tree))
      process.write(tree .. "/lualib/vfd/modules/toy32x8.lua", "return {}\n")
      build()
    end)

    it("has its methods, with their checks", function()
      assert.equal("\x1B\x43\x03\xF0", vfdlua "-m toy32x8 -d file:- -e 'display:column(3, 0xF0)'")
      h.holds("column: x must be 0 to 31, got 32", vfdlua "-m toy32x8 -e 'print(select(2, pcall(display.column, display, 32, 0)))'")
      assert.equal("\x1B\x44\x00", vfdlua "-m toy32x8 -d file:- -e 'display:brightness(50)'")
    end)

    it("has help", function()
      local help = vfdlua("-m toy32x8 -i", "help(d.column)\n")
      h.holds("Set the eight dots of one column.", help)
      h.holds("1B 43 x dots", help)
    end)

    it("decodes its bytes", function() h.holds("column(3, 240)", vfdlua("decode -m toy32x8", "1B 43 03 F0 0C")) end)

    it("draws a picture", function()
      local script, picture = process.file("frame.lua", "display:show(display:canvas():rect(0, 0, 32, 8))"), process.path("toy.txt")
      vfdlua(("render -m toy32x8 %s -o %s"):format(script, picture))
      local edge, side = ("#"):rep(32) .. "\n", "#" .. ("."):rep(30) .. "#\n"
      assert.equal(edge .. side:rep(6) .. edge, process.read(picture))
    end)

    it("tests itself, and plays a playlist", function()
      h.holds("you should see", vfdlua "selftest -m toy32x8")
      h.holds("slide 1", vfdlua("play -m toy32x8 --log --for 5s " .. process.file("list.lua", "return { { text = 'Hi' } }")))
    end)
  end)

  for _, gone in ipairs(h.models) do
    it("drives the others without the " .. gone, function()
      process.ok(("cp -rpu src lualib %s && cd %s && rm -r src/modules/%s lualib/vfd/modules/%s*"):format(tree, tree, gone, gone))
      build()
      assert.truthy(vfdlua(("-e 'print(vfd.models.%s)'"):format(gone)):find("^nil\n"))
      assert.falsy(vfdlua("--help"):lower():find(gone))
      local playlist = process.file("list.lua", "return { { text = 'Hi' }, { marquee = 'Hello' } }")
      for _, model in ipairs(h.models) do
        local script = ([[-m %s -e 'display:clear():text("Hi") print(table.unpack(display:lines()))']]):format(model)
        if model ~= gone then
          assert.equal(process.ok("vfdlua " .. script), vfdlua(script))
          h.holds("slide 2", vfdlua(("play -m %s --log --for 20s %s"):format(model, playlist)))
        end
      end
    end)
  end
end)
