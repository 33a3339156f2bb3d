-- Error objects, and the wording of messages.
local core = require "vfd.core"

local errors = {}

---@class vfd.Error
---@field code string
---@field message string
---@field where string? "file:line"

---@param value any
---@return boolean
function errors.is(value)
  local meta = getmetatable(value)
  return type(meta) == "table" and meta.__name == "vfd.error"
end

--- Raises an error placed at `where`, or at no line if that is false.
---@param where string|false|nil
---@param code string
---@param format string
---@param ... any
function errors.raise_at(where, code, format, ...)
  local err = core.make_error(code, format:format(...))
  err.where = where or nil
  error(err)
end

--- Raises an error placed at the calling script's line.
---@param code string
---@param format string
---@param ... any
function errors.raise(code, format, ...)
  errors.raise_at(core.where(), code, format, ...)
end

--- Text that is safe to print: no terminal acts on any of it, and only `keep` breaks the line.
---@param text any
---@param keep? string control characters to leave, such as "\n\t"
---@return string
function errors.printable(text, keep)
  text = tostring(text)
  if not utf8.len(text) then text = text:gsub("[\128-\255]", "?") end
  return (text:gsub("\xC2[\x80-\x9F]", "?"):gsub("[\0-\31\127]", function(c)
    return keep and keep:find(c, 1, true) and c or "?"
  end))
end

--- A value as a message quotes it.
---@param value any
---@return string
function errors.show(value)
  if type(value) == "table" or type(value) == "function" then return "a " .. type(value) end
  if type(value) ~= "string" then return tostring(value) end
  local cut = utf8.len(value) and utf8.offset(value, 61) or 61
  return ('"%s%s"'):format(errors.printable(value:sub(1, cut - 1)), #value >= cut and "..." or "")
end

--- "a, b or c".
---@param items any[]
---@param word? string
---@return string
function errors.list(items, word)
  if #items < 2 then return tostring(items[1] or "") end
  return ("%s %s %s"):format(table.concat(items, ", ", 1, #items - 1), word or "or", items[#items])
end

--- A table's keys in order: numbers, then strings, then any others.
---@param set table
---@return any[]
function errors.keys(set)
  local keys, rank = {}, { number = 1, string = 2 }
  for key in next, set do keys[#keys + 1] = key end
  table.sort(keys, function(a, b)
    local first, second = rank[type(a)] or 3, rank[type(b)] or 3
    return first < second or (first == second and first < 3 and a < b)
  end)
  return keys
end

--- Edits between two words, where swapping two neighbours is one.
---@param a string
---@param b string
---@return integer
local function distance(a, b)
  local older, old, row = {}, {}, {}
  for j = 0, #b do row[j] = j end
  for i = 1, #a do
    older, old, row = old, row, older
    row[0] = i
    for j = 1, #b do
      row[j] = math.min(old[j] + 1, row[j - 1] + 1, old[j - 1] + (a:byte(i) == b:byte(j) and 0 or 1))
      if i > 1 and j > 1 and a:byte(i) == b:byte(j - 1) and a:byte(i - 1) == b:byte(j) then
        row[j] = math.min(row[j], older[j - 2] + 1)
      end
    end
  end
  return row[#b]
end

--- ' (did you mean "x"?)', or "" if nothing is close.
---@param word any
---@param candidates string[]
---@return string
function errors.suggest(word, candidates)
  if type(word) ~= "string" or #word > 40 then return "" end
  local best, least = nil, #word // 4 + 2
  for _, candidate in ipairs(candidates) do
    local edits = distance(word:lower(), candidate)
    if #word >= 3 and candidate:sub(1, #word) == word:lower() then edits = math.min(edits, 1.5) end
    if edits < least then best, least = candidate, edits end
  end
  return best and (' (did you mean "%s"?)'):format(best) or ""
end

--- Refuses an options table that has a key not in `types`, or a value of another type.
---@param method string
---@param options any
---@param types table<string, string> each key's type, or several with spaces between
---@return table
function errors.check_options(method, options, types)
  if options == nil then return {} end
  if type(options) ~= "table" then
    errors.raise("argument", "%s: options must be a table, got %s", method, errors.show(options))
  end
  for key, value in pairs(options) do
    if not types[key] then
      local known = errors.keys(types)
      errors.raise("argument", "%s: an option's name must be %s, got %s%s", method, errors.list(known),
        errors.show(key), errors.suggest(key, known))
    elseif not types[key]:find(type(value)) then
      errors.raise("argument", "%s: %s must be a %s, got %s", method, key, types[key]:gsub(" ", " or "),
        errors.show(value))
    end
  end
  return options
end

return errors
