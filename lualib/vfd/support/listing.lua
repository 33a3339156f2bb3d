-- Commands written as Lua, for listings, traces and saved scripts.
local vfd = require "vfd"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"

local listing = {}

---@param byte string
---@return string
local function escape(byte)
  return ("\\x%02X"):format(byte:byte())
end

--- "1B 4A", cut short after `most` bytes.
---@param bytes string
---@param most? integer
---@return string
function listing.hex(bytes, most)
  local text = bytes:sub(1, most):gsub(".", function(byte) return (" %02X"):format(byte:byte()) end)
  return text:sub(2) .. (most and #bytes > most and " ..." or "")
end

--- A Lua string literal that is safe to print. Binary data is all escapes, with long ones folded.
---@param s string
---@param binary? boolean
---@return string
function listing.quote(s, binary)
  if binary or not utf8.len(s) then
    return '"' .. s:gsub(".", escape):gsub(("."):rep(96) .. "%f[\\]", "%0\\z\n  ") .. '"'
  end
  s = s:gsub('[\\"]', "\\%0"):gsub("\n", "\\n"):gsub("[\0-\31\127]", escape)
  return '"' .. s:gsub("\xC2[\x80-\x9F]", function(control) return (control:gsub(".", escape)) end) .. '"'
end

--- A value as Lua source, where it can be.
---@param value any
---@param depth? integer how many levels of tables to open
---@return string
function listing.value(value, depth)
  if type(value) == "string" then return listing.quote(value) end
  if type(value) ~= "table" or errors.is(value) then return words.printable(value, "\n") end
  if depth == 0 then return "{...}" end
  local items = {}
  for _, key in ipairs(tables.keys(value)) do
    local item = listing.value(value[key], (depth or 3) - 1)
    if key ~= #items + 1 then
      item = (type(key) == "string" and key:match("^[%a_][%w_]*$") or "[" .. listing.value(key, 0) .. "]")
        .. " = "
        .. item
    end
    items[#items + 1] = item
  end
  return "{" .. table.concat(items, ", ") .. "}"
end

--- `name(arguments)`. With `brief`, long data is only counted.
---@param model string
---@param entry {name: string, args: any[]}
---@param brief? boolean
---@return string
function listing.call(model, entry, brief)
  local command, args = vfd.models[model].commands[entry.name], {}
  for i, value in ipairs(entry.args) do
    local param = command and command.params[math.min(i, #command.params)]
    if type(value) == "string" and (not param or param.type == "data" or param.type == "glyphs") then
      args[i] = brief and #value > 8 and ("<%d bytes>"):format(#value) or listing.quote(value, true)
    else
      args[i] = listing.value(value)
    end
  end
  return ("%s(%s)"):format(entry.name, table.concat(args, ", "))
end

--- Whether an entry has to be sent as raw bytes for a replay to be the same on any link.
---@param model string
---@param entries vfd.Entry[]
---@param index integer
---@return boolean
local function needs_raw(model, entries, index)
  local entry = entries[index]
  if not entry.exact or vfd.models[model].commands[entry.name].replies then return true end
  -- After flash_begin a display refuses raw bytes, unless they began it too.
  for i = index + 1, entry.name == "flash_begin" and #entries or 0 do
    if not entries[i].exact then return true end
    if entries[i].name == "flash_end" then break end
  end
  return false
end

--- A commented script that sends `bytes` again.
---@param model string
---@param bytes string
---@return string
function listing.script(model, bytes)
  local lines = {
    ("-- %d bytes for the %s. Run it with: vfdlua -m %s FILE"):format(#bytes, vfd.models[model].part, model),
    "local d = display.native",
  }
  local entries = vfd.decode(model, bytes)
  for i, entry in ipairs(entries) do
    local note, sent = listing.hex(entry.bytes, 12), entry
    if needs_raw(model, entries, i) then
      note, sent = entry.error or listing.call(model, entry, true), { name = "raw", args = { entry.bytes } }
    end
    local code = "d:" .. listing.call(model, sent)
    lines[#lines + 1] = ("%s%s -- %04X: %s"):format(code, (" "):rep(44 - #code), entry.offset, note)
  end
  return table.concat(lines, "\n") .. "\n"
end

return listing
