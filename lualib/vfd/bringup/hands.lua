-- What hands would do to a virtual module, as lines of text: press a key, drive the port, switch it off and on.
local host = require "vfd.host"
local errors = require "vfd.support.errors"
local words = require "vfd.support.words"

local hands = {}

local FORMS = "key CODE, port LEVELS or power"
local METHODS = { key = "press_key", port = "drive_port" }
local LONGEST_LINE = 200 -- bytes
local SILENT_KEY = "the module sent nothing for the key: it needs key_scan, auto_send, and then the line `power`"

--- Does what a line says. Returns what the module sends for it, and a remark if there is one.
---@param module vfd.Emulator
---@param line string
---@return string
---@return string?
function hands.act(module, line)
  local typed = words.trim(line)
  local verb, number = typed:match("^(%l+)%s+(%S+)$")
  if typed == "" then return "" end
  if typed == "power" then return module:power_cycle():feed() end
  if not (METHODS[verb] and tonumber(number)) then return "", ("%s is not %s"):format(words.show(typed), FORMS) end
  local ok, err = pcall(module[METHODS[verb]], module, tonumber(number))
  if not ok then return "", (err.message:gsub("^[%l_]+", verb)) end
  local replies = module:feed()
  return replies, verb == "key" and replies == "" and SILENT_KEY or nil
end

---@param path string
---@return integer
local function open(path)
  if path == "-" then return 0 end
  local fd, reason = host.open(path)
  if not fd then errors.fail("not_found", "cannot open %s: %s (make a named pipe with mkfifo)", path, reason) end
  return fd
end

--- Passes on each line of standard input ("-"), or of a named pipe, whose writers may come and go.
---@param events vfd.Loop
---@param path string
---@param each fun(line: string)
function hands.listen(events, path, each)
  local status = path ~= "-" and host.stat(path)
  if status and (status.type ~= "other" or host.stat(path .. "/.")) then
    errors.fail("argument", "--keys takes - or a named pipe, which %s is not (make one with mkfifo)", path)
  end
  local fd, pending = open(path), ""
  events:read(fd, function(bytes)
    pending = pending .. (bytes or (pending ~= "" and "\n" or ""))
    for line in pending:gmatch("([^\n]*)\n") do
      each((line:gsub("^\u{FEFF}", "")))
    end
    pending = pending:sub(-LONGEST_LINE):match("[^\n]*$")
    if bytes or path == "-" then return end
    if host.stat(path) then hands.listen(events, path, each) end -- first, so that the pipe is never without a reader
    host.close(fd)
  end)
end

return hands
