-- Headless Chromium, driven through its DevTools pipe. It can resolve no name, and makes no request of its own.
local json = require "dkjson"
local uv = require "luv"
local process = require "support.process"

local Browser = {}
Browser.__index = Browser

local browser = {}

local PATIENCE = 40 -- seconds, for a loaded machine
local FLAGS = [[--headless --remote-debugging-pipe --disable-gpu --disable-dev-shm-usage --no-first-run
  --disable-background-networking --disable-component-update --disable-sync --disable-extensions --no-pings
  --disable-default-apps --disable-domain-reliability --disable-breakpad --no-proxy-server]]
local KEY_CODES = { Enter = 13, Tab = 9, ArrowLeft = 37, ArrowRight = 39, [" "] = 32 }

local function arguments()
  local args = { "--user-data-dir=" .. process.folder(), "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1" }
  for flag in FLAGS:gmatch("%S+") do
    table.insert(args, flag)
  end
  if uv.getuid() == 0 then table.insert(args, "--no-sandbox") end -- Chromium has none for root
  table.insert(args, "about:blank")
  return args
end

function Browser:receive(bytes)
  self.unread = (self.unread .. (bytes or "")):gsub("([^\0]*)\0", function(text)
    local message = json.decode(text)
    if message.id then self.replies[message.id] = message end
    if message.method == "Network.requestWillBeSent" then table.insert(self.requests, message.params.request.url) end
    if message.method == "Runtime.exceptionThrown" then table.insert(self.faults, text) end
    if message.method == "Log.entryAdded" and message.params.entry.source == "security" then
      table.insert(self.faults, text)
    end
    return ""
  end)
end

function browser.start()
  local self = { unread = "", replies = {}, requests = {}, faults = {}, count = 0, downloads = process.folder() }
  setmetatable(self, Browser)
  self.input, self.output = uv.new_pipe(), uv.new_pipe()
  local null = assert(uv.fs_open("/dev/null", "r+", 0))
  local options = { args = arguments(), stdio = { null, null, null, self.input, self.output } }
  self.child = assert(uv.spawn("chromium", options, function() self.has_ended = true end))
  uv.fs_close(null)
  local parts = {}
  self.output:read_start(function(_, bytes)
    table.insert(parts, bytes)
    if not (bytes and bytes:find("\0", 1, true)) then return end
    local head, tail = table.concat(parts):match("^(.*\0)(.*)$")
    parts = { tail }
    self:receive(head)
  end)
  self:call("Browser.setDownloadBehavior", { behavior = "allow", downloadPath = self.downloads })
  local target = self:call("Target.createTarget", { url = "about:blank" }).targetId
  self.session = self:call("Target.attachToTarget", { targetId = target, flatten = true }).sessionId
  for _, domain in ipairs { "Runtime", "Network", "Log" } do
    self:call(domain .. ".enable")
  end
  return self
end

local function await(what, test)
  return process.await(what, function()
    uv.run("nowait")
    return test()
  end, PATIENCE)
end

function Browser:call(method, params)
  self.count = self.count + 1
  self.input:write(json.encode { id = self.count, method = method, params = params, sessionId = self.session } .. "\0")
  local reply = await(method, function() return self.replies[self.count] end)
  return reply.result or error(method .. ": " .. json.encode(reply.error), 2)
end

function Browser:__close()
  self.child:kill("sigterm")
  await("Chromium to end", function() return self.has_ended end)
  for _, handle in ipairs { self.child, self.input, self.output } do
    handle:close()
  end
  uv.run("nowait")
end

function Browser:resize(width, height)
  local metrics = { width = width, height = height, deviceScaleFactor = 1, mobile = false }
  self:call("Emulation.setDeviceMetricsOverride", metrics)
end

function Browser:open(url)
  self:call("Page.navigate", { url = url })
end

--- The value of some JavaScript, in which `$` finds an element; nil if it raises.
function Browser:value(code)
  local expression = ("{ const $ = (selector) => document.querySelector(selector); %s }"):format(code)
  local outcome = self:call("Runtime.evaluate", { expression = expression, returnByValue = true, awaitPromise = true })
  return not outcome.exceptionDetails and outcome.result.value or nil
end

--- Waits until some JavaScript is true.
function Browser:sees(code)
  return await(code, function() return self:value(code) end)
end

--- With the mouse, so the element must be in view and uncovered.
function Browser:click(selector)
  local middle = self:sees(([[const found = $(%q); found.scrollIntoView({ block: "nearest" });
    const box = found.getBoundingClientRect(); box.width > 0 && [box.x + box.width / 2, box.y + box.height / 2]
  ]]):format(selector))
  for _, type in ipairs { "mousePressed", "mouseReleased" } do
    self:call("Input.dispatchMouseEvent", { type = type, x = middle[1], y = middle[2], button = "left", clickCount = 1 })
  end
end

function Browser:press(key)
  local text = key == "Enter" and "\r" or #key == 1 and key or nil
  self:call("Input.dispatchKeyEvent", { type = "keyDown", key = key, text = text, windowsVirtualKeyCode = KEY_CODES[key] })
  self:call("Input.dispatchKeyEvent", { type = "keyUp", key = key, windowsVirtualKeyCode = KEY_CODES[key] })
end

function Browser:type(text)
  self:call("Input.insertText", { text = text })
end

--- Saves the window as a PNG file.
function Browser:screenshot(path)
  process.ok("base64 -d > " .. process.quote(path), self:call("Page.captureScreenshot").data)
  return path
end

return browser
