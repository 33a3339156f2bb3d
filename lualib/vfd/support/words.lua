-- The wording of messages.
local words = {}

local LONGEST_QUOTED = 60 -- characters
local LONGEST_MISTYPED = 40 -- bytes; anything longer is no slip for a name
local SHORTEST_PREFIX, PREFIX_EDITS = 3, 1.5

--- The text without white space at its ends.
---@param text string
---@return string
function words.trim(text)
  return text:match("%S.*%S") or text:match("%S") or ""
end

--- Text that is safe to print: no terminal acts on any of it, and only `keep` breaks the line.
---@param text any
---@param keep? string control characters to leave, such as "\n\t"
---@return string
function words.printable(text, keep)
  text = tostring(text)
  if not utf8.len(text) then text = text:gsub("[\128-\255]", "?") end
  text = text:gsub("\xC2[\x80-\x9F]", "?")
  text = text:gsub("[\0-\31\127]", function(char) return keep and keep:find(char, 1, true) and char or "?" end)
  return text
end

--- The bytes that pairs of hex digits stand for.
---@param digits string
---@return string
function words.from_hex(digits)
  return (digits:gsub("..", function(pair) return string.char(tonumber(pair, 16)) end))
end

--- A value as a message quotes it.
---@param value any
---@return string
function words.show(value)
  if type(value) == "table" or type(value) == "function" then return "a " .. type(value) end
  if type(value) ~= "string" then return tostring(value) end
  local cut = utf8.len(value) and utf8.offset(value, LONGEST_QUOTED + 1) or LONGEST_QUOTED + 1
  return ('"%s%s"'):format(words.printable(value:sub(1, cut - 1)), #value >= cut and "..." or "")
end

--- What is wrong with text that is not UTF-8.
---@param text string
---@return string
function words.not_utf8(text)
  return ("is not valid UTF-8 at byte offset %d"):format(select(2, utf8.len(text)) - 1)
end

--- "a, b or c".
---@param items any[]
---@param word? string
---@return string
function words.list(items, word)
  if #items < 2 then return tostring(items[1] or "") end
  return ("%s %s %s"):format(table.concat(items, ", ", 1, #items - 1), word or "or", items[#items])
end

--- Edits between two words, where swapping two neighbours is one.
---@param a string
---@param b string
---@return integer
local function distance(a, b)
  local older, old, row = {}, {}, {}
  for j = 0, #b do
    row[j] = j
  end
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

--- ' (did you mean "x"?)', or "" if nothing is close. One edit is forgiven, and one more for every four letters.
--- The start of a name ranks between one edit and two, so that a single slip wins over it.
---@param word any
---@param candidates string[]
---@return string
function words.suggest(word, candidates)
  if type(word) ~= "string" or #word > LONGEST_MISTYPED then return "" end
  local best
  local least = #word // 4 + 2
  for _, candidate in ipairs(candidates) do
    local edits = distance(word:lower(), candidate)
    local is_prefix = #word >= SHORTEST_PREFIX and candidate:sub(1, #word) == word:lower()
    if is_prefix then edits = math.min(edits, PREFIX_EDITS) end
    if edits < least then
      best, least = candidate, edits
    end
  end
  return best and (' (did you mean "%s"?)'):format(best) or ""
end

--- 'must be a or b, got "c"', with a suggestion if one is close.
---@param value any
---@param choices string[]
---@return string
function words.not_among(value, choices)
  return ("must be %s, got %s%s"):format(words.list(choices), words.show(value), words.suggest(value, choices))
end

return words
