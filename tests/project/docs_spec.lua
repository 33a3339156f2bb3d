-- Runs the manual's examples. A Lua block that starts with "-- NAME.lua" is saved under that name, and
-- any other is run. In a `sh` block each line runs in turn; `console` blocks need hardware or a shell.
local vfd = require "vfd"
local process = require "support.process"

describe("the manual", function()
  for page in process.ok("ls README.md docs/*.md"):gmatch("%S+") do
    local text = process.read(page)

    it(page .. " has working examples and links", function()
      for link in text:gmatch("%]%(([%w_./-]+)[#)]") do
        assert.is_true(process.exists(page:gsub("[^/]*$", "") .. link), link)
      end
      local folder = process.folder()
      for kind, code in text:gmatch("\n```(%a+)\n(.-)```") do
        local name = kind == "lua" and code:match("^%-%- (%S+%.lua)")
        if name then process.write(folder .. "/" .. name, code) end
        local command = kind == "sh" and "sh -e" or kind == "lua" and not name and "vfdlua -"
        if command and vfd.features.freetype and vfd.features.gif then process.ok(("cd %s && %s"):format(folder, command), code) end
      end
    end)
  end
end)
