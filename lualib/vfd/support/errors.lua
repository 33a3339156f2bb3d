-- Error objects: raising them, telling them apart, and cleaning up after them.
local core = require "vfd.core"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"

local errors = {}

---@class vfd.Error
---@field code string
---@field message string
---@field where string? "file:line"

--- Whether `value` is one of the library's errors and, if `code` is given, has that code.
---@param value any
---@param code? string
---@return boolean
function errors.is(value, code)
  local meta = getmetatable(value)
  return type(meta) == "table" and meta.__name == "vfd.error" and (not code or value.code == code)
end

--- The text of whatever was raised. A script may raise any value, even one whose __tostring fails.
---@param err any
---@return string
function errors.text(err)
  local ok, text = pcall(tostring, err)
  if ok and text ~= ("table: %p"):format(err) then return text end
  return ("(an error that is a %s)"):format(type(err))
end

--- Raises an error placed at `where`.
---@param where string?
---@param code string
---@param format string
---@param ... any
function errors.raise_at(where, code, format, ...)
  local err = core.make_error(code, format:format(...))
  err.where = where
  error(err)
end

--- Raises an error placed at the calling script's line.
---@param code string
---@param format string
---@param ... any
function errors.raise(code, format, ...)
  errors.raise_at(core.where(), code, format, ...)
end

--- Raises an error that no line of a script is to blame for.
---@param code string
---@param format string
---@param ... any
function errors.fail(code, format, ...)
  errors.raise_at(nil, code, format, ...)
end

--- Raises again an error that was caught, if it is the user's wish to stop.
---@param err any
function errors.pass_interrupt(err)
  if errors.is(err, "interrupted") then error(err, 0) end
end

--- A value for a `<close>` variable, which calls `action` however its block is left.
---@param action function
---@return table
function errors.finally(action)
  return setmetatable({}, { __close = action })
end

--- Refuses an options table that has a key not in `types`, or a value of another type.
---@param method string
---@param options any
---@param types table<string, string> each key's type, or several with spaces between
---@return table
function errors.check_options(method, options, types)
  if options == nil then return {} end
  if type(options) ~= "table" then
    errors.raise("argument", "%s: options must be a table, got %s", method, words.show(options))
  end
  for key, value in pairs(options) do
    if not types[key] then
      errors.raise("argument", "%s: an option's name %s", method, words.not_among(key, tables.keys(types)))
    elseif not types[key]:find(type(value)) then
      local wanted = types[key]:gsub(" ", " or ")
      errors.raise("argument", "%s: %s must be a %s, got %s", method, key, wanted, words.show(value))
    end
  end
  return options
end

return errors
