-- The control protocol: a line in, a line out. docs/live.md describes it.
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local json = require "vfd.live.json"
local steering = require "vfd.live.steering"

---@class vfd.Sign a running player, as its controllers see it
---@field player vfd.Player
---@field output vfd.Output
---@field now fun(): number
---@field log fun(message: string)

local protocol = { longest_line = 4096 }

---@param text string
---@return string
function protocol.escape(text)
  return (text:gsub("[\\\n\r]", { ["\\"] = "\\\\", ["\n"] = "\\n", ["\r"] = "\\r" }))
end

---@param text string
---@return string
function protocol.unescape(text)
  return (text:gsub("\\(.)", { ["\\"] = "\\", n = "\n", r = "\r" }))
end

--- Returns a function that takes bytes as they come, and calls `each` with every whole line, or with
--- nil for one that is too long. Giving it nil ends the last line.
---@param each fun(line: string?)
---@return fun(bytes: string?)
function protocol.splitter(each)
  local held, overflowed = "", false
  return function(bytes)
    if not bytes then bytes = held ~= "" and "\n" or "" end
    local text = held .. bytes
    local at = 1
    for stop in text:gmatch("()\n") do
      local line = text:sub(at, stop - 1):gsub("\r$", ""):gsub("^\u{FEFF}", "")
      if not overflowed then each(stop - at <= protocol.longest_line and line or nil) end
      at = stop + 1
      overflowed = false
    end
    held = text:sub(at)
    if #held > protocol.longest_line and not overflowed then each(nil) end
    if #held > protocol.longest_line or overflowed then
      held, overflowed = "", true
    end
  end
end

---@param sign vfd.Sign
---@return table
function protocol.status(sign)
  local player, display = sign.player, sign.output.display
  local status = {
    model = player.stage.model.name,
    playlist = player.playlist.path,
    slides = player:count(),
    slide = player.current and player.current.index or 0,
    connected = display ~= nil and not sign.output.away,
    on = player.wanted.on,
    brightness = player.wanted.percent,
    uptime = math.floor(sign.now()),
    values = {},
    alert = player.alerts:first() and player.alerts:first().text,
    alerts = #player.alerts,
    problem = sign.output.away,
  }
  for _, names in ipairs { player.values.declared, player.values.held } do
    for name in pairs(names) do
      status.values[name] = player.values:get(name, sign.now())
    end
  end
  for key, value in pairs(display and display:stats() or {}) do
    status[key] = value
  end
  return status
end

--- Returns the reply, or true if there is none beyond "ok"; or nil and why it is refused.
---@alias vfd.Request fun(sign: vfd.Sign, rest: string): string|boolean|nil, string?

---@type table<string, vfd.Request>
local requests = {}

---@type vfd.Request
function requests.set(sign, rest)
  local name, value = rest:match("^(%S*) ?(.*)$")
  return sign.player.values:set(name, protocol.unescape(value), sign.now())
end

---@type vfd.Request
function requests.unset(sign, rest)
  return sign.player.values:set(rest, nil, sign.now())
end

---@type vfd.Request
function requests.alert(sign, rest)
  local options = {}
  while rest:find("^seconds=") or rest:find("^priority=") do
    local key, value
    key, value, rest = rest:match("^(%l+)=(%S*) ?(.*)$")
    options[key] = value
  end
  return sign.player.alerts:add(protocol.unescape((rest:gsub("^%-%- ", ""))), options.seconds, options.priority)
end

---@type vfd.Request
function requests.status(sign, rest)
  local status = protocol.status(sign)
  local lines = {}
  if rest ~= "text" then return json(status) end
  for _, key in ipairs(tables.keys(status)) do
    if key ~= "values" then lines[#lines + 1] = ("%s: %s"):format(key, words.printable(status[key])) end
  end
  for _, name in ipairs(tables.keys(status.values)) do
    lines[#lines + 1] = ("value %s: %s"):format(name, words.printable(status.values[name]))
  end
  return protocol.escape(table.concat(lines, "\n"))
end

---@type vfd.Request
function requests.screenshot(sign)
  local display = sign.output.display
  if not display then return nil, "the module has not been reached yet: " .. tostring(sign.output.away) end
  local screen = display:screen()
  local hex = screen:bytes():gsub(".", function(byte) return ("%02x"):format(byte:byte()) end)
  local rows = protocol.escape(table.concat(display:lines(), "\n"))
  return ("%d %d %d %s %s"):format(screen.width, screen.height, display:glass(), hex, rows)
end

---@param playlist vfd.Playlist
---@param name string
---@return string?
local function unused_note(playlist, name)
  if playlist.names[name] or playlist.values[name] then return nil end
  local known = tables.keys(playlist.names)
  for _, declared in ipairs(tables.keys(playlist.values)) do
    table.insert(known, declared)
  end
  return ("no slide uses a value named %s%s"):format(words.show(name), words.suggest(name, known))
end

--- What a person should know of a request. It is asked apart, as scripts compare that request's reply with "ok".
---@type vfd.Request
function requests.note(sign, rest)
  local word, subject = rest:match("^(%S*) ?(%S*)")
  if word == "set" then return unused_note(sign.player.playlist, subject) or true end
  local index = word == "slide" and math.tointeger(tonumber(subject))
  if not (index and sign.player:is_closed(index)) then return true end
  return ("slide %d is outside its window, so the sign goes to the next that is due"):format(index)
end

for _, word in ipairs(steering.words) do
  requests[word] = function(sign, rest) return steering.obey(sign.player, word .. " " .. rest) end
end

--- Whether a request changes nothing, and only wants its reply.
---@param line string?
---@return boolean
function protocol.only_asks(line)
  local word = line and line:match("%S+")
  return word == "status" or word == "screenshot" or word == "note"
end

--- The reply to one line, or to nil for a line that was too long.
---@param sign vfd.Sign
---@param line string?
---@return string
function protocol.answer(sign, line)
  if not line then return ("error a line must be at most %d bytes\n"):format(protocol.longest_line) end
  local word, rest = line:match("^%s*(%S*) ?(.*)$")
  if word == "" then return "" end
  if not requests[word] then
    return ("error a request must be %s, got %s\n"):format(words.list(tables.keys(requests)), words.show(word))
  end
  local result, refusal = requests[word](sign, rest)
  if not result then return "error " .. words.printable(refusal) .. "\n" end
  return result == true and "ok\n" or "ok " .. result .. "\n"
end

return protocol
