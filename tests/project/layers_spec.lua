local helper = require "support.helper"
local process = require "support.process"

-- A small tree that is in order. Each test adds to it, or replaces some of it.
local SOUND = {
  ["src/core/buf.h"] = "",
  ["src/macro/linker.c"] = '#include "core/buf.h"\n',
  ["src/modules/ab12/module.c"] = '#include "macro/linker.h"\n#include "modules/ab12/commands.h"\n',
  ["src/modules/cd34/module.c"] = "/* The CD34. */\n",
  ["src/lua/canvas.c"] = '#include <lauxlib.h>\n#include "link/link.h"\n',
  ["lualib/vfd/init.lua"] = 'require "vfd.signage.player"',
  ["lualib/vfd/support/words.lua"] = 'require "vfd.core"\n-- Users require "vfd".',
  ["lualib/vfd/modules/init.lua"] = 'require("vfd.modules." .. model)',
  ["lualib/vfd/modules/ab12/init.lua"] = 'require "vfd.modules.ab12.storage"',
  ["lualib/vfd/modules/ab12/storage.lua"] = 'require "vfd.support.words"',
  ["lualib/vfd/modules/ef56.lua"] = "return {}",
  ["lualib/vfd/signage/player.lua"] = 'require "vfd.live.values"',
  ["lualib/vfd/signage/rules.lua"] = "",
  ["lualib/vfd/live/values.lua"] = 'require "vfd.signage.rules"',
}

local function check(changes)
  local root = process.folder()
  for _, files in ipairs { SOUND, changes } do
    for path, text in pairs(files) do
      assert(os.execute(("mkdir -p %s/%s"):format(root, path:match("^(.*)/"))))
      process.write(root .. "/" .. path, text)
    end
  end
  local script = process.quote(process.root .. "/scripts/build/layers.lua")
  local status, _, err = process.run(("cd %s && vfdlua %s $(find src lualib -type f | sort)"):format(root, script))
  return status, err
end

describe("the check of the layers", function()
  it("passes a tree that is in order", function() assert.same({ 0, "" }, { check {} }) end)

  for _, case in ipairs {
    { "a C file that uses a later layer", "src/macro/linker.c", '#include "link/link.h"', "uses link, which comes after it" },
    { "a module that uses a later layer", "src/modules/cd34/x.c", '#include "display/display.h"', "uses display, which comes after it" },
    { "Lua's headers before the bindings", "src/core/buf.h", "#include <lua.h>", "uses Lua" },
    { "a C folder that is no layer", "src/misc/x.c", "", "is in no layer" },
    { "another module's header", "src/modules/cd34/x.c", '#include "modules/ab12/commands.h"', "another module's" },
    { "shared C that names a module", "src/core/buf.h", "/* The AB12 needs this. */", "names the module ab12" },
    { "shared C that names a module known only in Lua", "src/core/buf.h", "int ef56_size;", "names the module ef56" },
    { "shared Lua that names a module", "lualib/vfd/signage/rules.lua", 'if model == "Cd34" then end', "names the module cd34" },
    { "a Lua file that uses a later folder", "lualib/vfd/support/x.lua", 'require "vfd.live.values"', "uses live, which comes after it" },
    { "another module's Lua", "lualib/vfd/modules/ef56.lua", 'require "vfd.modules.ab12.storage"', "another module's" },
    { "a loose Lua file", "lualib/vfd/loose.lua", "", "is in no layer" },
    { "a require of nothing", "lualib/vfd/cli/x.lua", 'require "vfd.support.gone"', "does not exist" },
    { "a require of the public face", "lualib/vfd/cli/x.lua", 'return function() return require("vfd").open end', "requires vfd back" },
    { "the public face as a global", "lualib/vfd/cli/x.lua", "return _G.vfd.open", "through a global" },
    { "a circle that closes lazily", "lualib/vfd/signage/rules.lua", 'function f() require "vfd.signage.player" end', "circle of requires" },
    { "a circle through a computed name", "lualib/vfd/modules/ef56.lua", 'require "vfd.modules"', "circle of requires" },
  } do
    local what, path, text, complaint = table.unpack(case)
    it("refuses " .. what, function()
      local status, err = check { [path] = text }
      assert.equal(1, status)
      helper.holds(complaint, err)
    end)
  end
end)
