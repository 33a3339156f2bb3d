-- One reading of a source, which takes as long as it takes.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local convert = require "vfd.live.convert"

local LARGEST_SOURCE = 1 << 20 -- bytes
local LONGEST_COMPLAINT = 200 -- bytes of what a program says went wrong

-- The address and headers may hold secrets, so they go to curl's standard input, where `ps` does not show them.
local CURL = { "curl", "--disable", "--config", "-" }
local CURL_SETTINGS = [[
silent
show-error
fail
globoff
location
compressed
max-redirs = 5
proto = "=http,https"
]]

---@param declared vfd.Declared
---@param command string[]
---@param input string
---@return string
local function output_of(declared, command, input)
  local output, complaints, status = core.program_output(declared.folder, input, LARGEST_SOURCE, table.unpack(command))
  if status == 0 then return core.decode_text(output, "what it gave", declared.encoding) end
  local ending = status < 0 and "was ended by signal " .. -status or "ended with status " .. status
  local complaint = complaints:match("%S[^\r\n]*")
  errors.fail("io", "%s %s%s", command[1], ending, complaint and ": " .. complaint:sub(1, LONGEST_COMPLAINT) or "")
end

---@param key string
---@param value string
---@return string
local function curl_setting(key, value)
  return ('%s = "%s"\n'):format(key, value:gsub('["\\]', "\\%0"))
end

---@param declared vfd.Declared
---@return string
local function download(declared)
  local url = declared.url:gsub(" ", "%%20")
  local settings = CURL_SETTINGS .. curl_setting("url", url)
  for _, name in ipairs(tables.keys(declared.headers or {})) do
    settings = settings .. curl_setting("header", name .. ": " .. declared.headers[name])
  end
  local ok, result = pcall(output_of, declared, CURL, settings)
  if ok then return result end
  if errors.is(result, "not_found") then errors.fail("unsupported", "a url needs the curl program (install curl)") end
  error(errors.text(result):gsub("^curl ended with status %d+: ", ""), 0)
end

--- An empty file is most often one that is being written.
---@param declared vfd.Declared
---@return string
local function read_file(declared)
  local text = files.read_text(files.regular(declared.file), declared.encoding, LARGEST_SOURCE)
  if not text:find("%S") then errors.fail("format", "%s is empty", declared.file) end
  return text
end

--- Returns the text to show, and its number. Raises if the source fails.
---@param declared vfd.Declared
---@return string
---@return number?
return function(declared)
  local value = declared.read and declared.read()
  local text = declared.file and read_file(declared)
    or declared.command and output_of(declared, declared.command, "")
    or declared.url and download(declared)
  if text then value = declared.rows and text or words.trim(text) end
  if type(value) ~= "string" and type(value) ~= "number" then error("it gave " .. words.show(value), 0) end
  return convert.value(declared, value)
end
