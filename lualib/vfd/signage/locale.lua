-- Finds the system's locales, which have the names of days and months.
local core = require "vfd.core"
local environment = require "vfd.support.environment"
local words = require "vfd.support.words"

local locale = { plain = core.locale("C") }

local ADVICE = 'is not installed: add it with "dpkg-reconfigure locales", or install locales-all'

---@type table<string, userdata>
local opened = {}

---@type table<userdata, string>
local system_names = {}

--- The system's names for what was typed, the likeliest first; or nil if it is no locale's name.
---@param name string
---@return string[]?
local function spellings(name)
  local place, encoding, variant = words.trim(name):match("^([%a_-]+)(%.?[%w-]*)(@?%a*)$")
  local language, country = (place or ""):match("^(%a%a%a?)[_-](%a%a)$")
  language = language or (place or ""):match("^%a%a%a?$")
  if not language then return nil end
  place = language:lower() .. "_" .. (country or language):upper()
  return { place .. ".UTF-8" .. variant, place .. encoding .. variant, place .. variant, place .. "@euro" }
end

--- Some C libraries open any name, and then speak English.
---@param candidate userdata
---@return boolean
local function is_english(candidate)
  return candidate:date("%A%B", 0) == locale.plain:date("%A%B", 0)
end

--- The locale, or nil and why there is none.
---@param name string such as "de_DE", "de-DE", "de_DE.UTF-8" or "de"
---@return userdata?
---@return string?
function locale.open(name)
  if name == "C" or name == "POSIX" or name == "en" or name:find("^C%.") then return locale.plain end
  if opened[name] then return opened[name] end
  local names = spellings(name)
  if not names then return nil, 'must be a language and a country, such as "de_DE", got ' .. words.show(name) end
  for _, spelling in ipairs(names) do
    local found = core.locale(spelling)
    if found and (spelling:find("^en_") or not is_english(found)) then
      opened[name] = found
      system_names[found] = spelling
      return found
    end
  end
  local hint = name:find("[_-]") and "" or '; a full name has a country too, as "sv_SE" has'
  return nil, ("%s %s%s"):format(words.show(name), ADVICE, hint)
end

--- Lua can only ask the locale that is in force, so the program's own is put back at once.
---@param found userdata from `locale.open`
---@return string
function locale.decimal_mark(found)
  local before = os.setlocale(nil, "numeric")
  if not os.setlocale(system_names[found] or "C", "numeric") then return "." end
  local half = ("%.1f"):format(0.5)
  os.setlocale(before, "numeric")
  return half:sub(2, -2)
end

--- The name of the locale that the program has set for times, or else of the environment's.
---@return string
function locale.default_name()
  local chosen = os.setlocale(nil, "time")
  if chosen ~= "C" then return chosen end
  return environment.variable("LC_ALL") or environment.variable("LC_TIME") or environment.variable("LANG") or "C"
end

return locale
