local process = require "support.process"

describe("each example macro", function()
  for name in process.ok("ls macros"):gmatch("[^\n]+") do
    it(name .. " compiles as its header says, and shows what the script does", function()
      local source = process.read("macros/" .. name)
      local model, boot = source:match("%-m (%w+)"), source:find("--boot", 1, true) and "--boot" or ""
      local out = process.path("example.vfdm")
      local _, said = process.ok(("vfdlua compile -m %s %s macros/%s -o %s"):format(model, boot, name, out))
      assert.matches("^[^\n]* of %d+ bytes[^\n]*; upload time: [^\n]*\n$", said)
      process.ok(("vfdlua compile -m %s %s -O0 macros/%s -o %s.plain"):format(model, boot, name, out))
      local span = model == "gp1212a02a" and "--for 1.25" or ""
      local stored = process.ok(("vfdlua render %s %s -o -"):format(out, span))
      assert.truthy(stored:find("#"))
      if not (source:find("\nmacro%(") or source:find("  macro%(") or source:find("image%(")) then
        assert.equal(process.ok(("vfdlua render -m %s macros/%s %s -o -"):format(model, name, span)), stored)
      end
    end)
  end
end)
