-- A running `vfdlua preview`, asked over HTTP as its page would.
local json = require "dkjson"
local vfd = require "vfd"
local words = require "vfd.support.words"
local process = require "support.process"

local Preview = {}
Preview.__index = Preview

local preview = {}

preview.is_built = not select(3, process.run("vfdlua preview /nonexistent/sign.lua")):find("libmicrohttpd")

function preview.start(name, contents, flags, folder)
  local path = process.write((folder or process.folder()) .. "/" .. name, contents)
  local child = process.start(("vfdlua preview %s %s"):format(path, flags or "")):says("Ctrl-C")
  local self = { child = child, path = path, url = child:output():match("^(%S+)\n$"), version = 0, parts = {} }
  return setmetatable(self, Preview)
end

function Preview:__close()
  local _ <close> = self.child
end

--- The status and body that curl gets. A path that starts with "/" leaves out the token.
function Preview:ask(path, flags, input)
  local url = (path:find("^/") and self.url:match("^http://[^/]*") or self.url) .. path
  local out = process.ok(("curl -sS --noproxy '*' --path-as-is -w '%%{http_code}' %s %s"):format(flags or "", process.quote(url)), input)
  return tonumber(out:sub(-3)), out:sub(1, -4)
end

function Preview:try(path, text)
  return self:ask(path, "--data-binary @-", tostring(text or ""))
end

function Preview:order(path, text)
  local status, reason = self:try(path, text)
  assert(status == 200, reason)
  return self
end

function Preview:save(contents)
  process.write(self.path, contents)
  return self
end

--- Waits until a part of the state passes a test, and returns it.
function Preview:part(name, test)
  local ok, found = pcall(process.await, name, function()
    local news = json.decode((select(2, self:ask("state"))))
    self.parts = news.parts
    local part = self.parts[name]
    return part and (not test or test(part)) and part
  end)
  return ok and found or error(("%s: %s\n%s"):format(found, json.encode(self.parts):gsub("%x%x%x%x%x+", ""), self.child:errors()), 2)
end

function preview.canvas(picture)
  return vfd.canvas(picture.width, picture.height, words.from_hex(picture.dots))
end

--- Waits until a module's glass holds a canvas.
function Preview:shows(model, canvas)
  self:part("picture " .. model, function(picture) return preview.canvas(picture) == canvas end)
  return self
end

--- What the character module's glass holds for one or two rows, as a playlist centres them.
function preview.cells(...)
  local module, rows = vfd.emulator("m202md12ba"), {}
  for i, row in ipairs { ... } do
    rows[i] = ("%-20s"):format((" "):rep((20 - #row) // 2) .. row)
  end
  module:feed(table.concat(rows))
  return module:screen()
end

return preview
