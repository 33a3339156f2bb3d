-- What a serial monitor puts before each line's bytes: a time stamp, and which way they went.
local hex = require "vfd.bringup.dumps.hex"

local log = {}

-- Three bytes with colons between can look like a time, so a bare one must have more after it.
local STAMPS = {
  "^%s*%[[%d%s/TZ+-]*%d[:.][%d:.,%s+AMPZms-]*%]",
  "^%s*%([%s+]*%d+[:.][%d:.,%sms]*%)",
  "^%s*%d%d%d%d%-%d%d%-%d%d[T%s]",
  "^%s*%d%d?[./]%d%d?[./]%d%d%d%d,?%s",
  "^%s*%d%d?:%d%d:%d%d[.,]%d+Z?:?",
  "^%s*%d%d?:%d%d:%d%d:%d%d%d%f[%D]:?",
  "^%s*%d%d?:%d%d:%d%d:?%s+%f[%S]",
  "^%s*[AP]M%f[%A]",
  "^%s*%+?%d+%.%d+%s?[mu]?s?%f[%s:,]:?",
  "^%s*%d+%s?[mu]s%f[%s:,]:?",
  "^%s*%d+%-%d+%s+%f[%a]%a+%-%d+:", -- sigrok, with and without its sample numbers
  "^%s*%l+%-%d+:",
}

local DIRECTIONS = {
  { "^%s*%[?[Tt][Xx]%]?%s*[:>]?", "out" },
  { "^%s*%[?[Rr][Xx]%]?%s*[:<]?", "in" },
  { "^%s*%-*>+", "out" },
  { "^%s*<+%-*%s", "in" },
}

---@param line string
---@return string
local function strip_stamps(line)
  repeat
    local before = line
    for _, stamp in ipairs(STAMPS) do
      line = line:gsub(stamp, "", 1)
    end
  until line == before
  return line
end

--- The lines without their stamps and directions, and whether any had one.
---@param lines string[]
---@return string[]
---@return boolean
function log.strip(lines)
  local stripped, way, any = {}, nil, false
  for number, line in ipairs(lines) do
    local rest = line:find("^%s*%x%x[%s,]+%x%x[%s,]") and line or strip_stamps(line)
    for _, direction in ipairs(rest:find("^%s*%x") and {} or DIRECTIONS) do
      local after = rest:match(direction[1] .. "()")
      if after and way and way ~= direction[2] then
        hex.refuse(number, "the log has both directions: keep only the lines that go to the module")
      elseif after then
        way, rest = direction[2], rest:sub(after)
        break
      end
    end
    any = any or rest ~= line
    stripped[number] = rest
  end
  return stripped, any
end

return log
