-- Dumps whose lines start with an offset: xxd, hexdump, od, Wireshark, tcpdump, HxD and PowerShell.
--
-- The offsets must add up, in hex, octal or decimal, which is what shows that they are offsets.
local words = require "vfd.support.words"
local hex = require "vfd.bringup.dumps.hex"

local offsets = {}

local LARGEST = 16 << 20
local LONGEST_ROW = 1024 -- characters
local OD_DIGITS = 7 -- in the offsets of od and of plain hexdump, whose words of two bytes have the low one first

---@class vfd.DumpRow
---@field line integer
---@field offset? string its digits; none for a "*", which stands for copies of the row before
---@field text? string what follows that
---@field sure? boolean the layout alone says that this is an offset
---@field is_od? boolean
---@field bytes? string
---@field has_words? boolean of two bytes each

--- What of some bytes, or of their column of characters, is sure to show there.
---@param text string
---@return string
local function visible(text)
  return (text:gsub("[^!-~]", ""):gsub("[.?|<>]", ""))
end

--- The bytes before a column of characters that agrees with them.
---@param text string
---@return string?
local function read_beside_characters(text)
  local bytes = ""
  for word, gap, after in text:gmatch("(%S+)(%s*)()") do
    local more = hex.read_word(word)
    if not more then return nil end
    bytes = bytes .. more
    local column = text:sub(after)
    local is_apart = #gap > 1 or gap == "\t" or column:find("^[|>]") or visible(column):find("%X")
    if is_apart and column ~= "" and visible(column) == visible(bytes) then
      if visible(column) ~= "" or not column:find("%x") then return bytes end
    end
  end
end

local OD_ESCAPES = { ["0"] = "\0", a = "\a", b = "\b", f = "\f", n = "\n", r = "\r", t = "\t", v = "\v" }

--- od -b and od -c, in fields of four.
---@param row vfd.DumpRow
---@return string
local function read_od_fields(row)
  local bytes = {}
  for field in (row.text .. " "):gmatch(" (...)") do
    local octal = field:match("^[0-3][0-7][0-7]$")
    bytes[#bytes + 1] = octal and string.char(tonumber(octal, 8))
      or field:match("^  (.)$")
      or OD_ESCAPES[field:match("^ \\(.)$")]
      or hex.refuse(row.line, "%s is not a byte as od -b or od -c prints it: use od -tx1", words.show(field))
  end
  return table.concat(bytes)
end

--- The data of a row as od and plain hexdump lay it out, or nil if it is bytes in hex.
---@param row vfd.DumpRow
---@return string?
local function read_od_row(row)
  local text = row.text
  if not row.is_od or text:find("^ %x%x%f[%X]") or text == "" then return nil end
  local digits = #(text:match("^ +(%x+)") or "")
  if digits ~= 4 and digits ~= 6 then
    if digits > 3 then hex.refuse(row.line, "its words are more than two bytes long: use od -tx1") end
    return read_od_fields(row)
  end
  local bytes = {}
  for word in text:gmatch("%S+") do
    local value = #word == digits and tonumber(word, digits == 4 and 16 or 8) or math.huge
    if value > 0xFFFF then hex.refuse(row.line, "%s is not a word of two bytes", words.show(word)) end
    table.insert(bytes, ("<I2"):pack(value))
  end
  row.has_words = true
  return table.concat(bytes)
end

--- A column that disagrees is dropped, as people edit the hex alone; but long words may be in another order.
---@param row vfd.DumpRow
---@return string
local function read_row(row)
  local bytes = read_od_row(row) or read_beside_characters(row.text)
  if bytes then return bytes end
  local data = row.text:match("^(.-)%s[|>]") or row.text
  if data:find("[^%x%s]") then data = row.text:match("^(%s*%S.*%x)%s%s+%S") or data end
  if data ~= row.text and data:find("%x%x%x%x%x") then
    hex.refuse(row.line, "its characters disagree with its words, which may be low byte first: dump single bytes")
  end
  return hex.read(data, row.line)
end

--- A row of columns' numbers, or another heading of HxD's or PowerShell's.
---@param line string
---@return boolean
local function is_heading(line)
  return (
    line:find("^%s*$")
    or line:find("^%s*[-%s]+$")
    or line:find("^%s*Offset")
    or line:find("^%s*Path: ")
    or line:find("^%s*Label: ")
    or line:find("^%s+00 01 02 03 04 05 06 07")
  ) ~= nil
end

---@param line string
---@param number integer
---@return vfd.DumpRow?
local function split(line, number)
  if line:find("^%s*%*%s*$") then return { line = number } end
  local offset, colon, text = line:gsub("^%s*0[xX](%x%x%x%x+:)", "%1"):match("^%s*(%x+)h?(:?)(.*)$")
  if not offset or not (text == "" or text:find("^%s") and #offset >= 4) then return nil end
  local is_od = colon == "" and #offset == OD_DIGITS
  local sure = text ~= "" and (colon ~= "" or is_od or text:find("^%s%s+%x") or text:find("^\t")) and true
  return { line = number, offset = offset, text = text:gsub("%s+$", ""), sure = sure, is_od = is_od }
end

--- The rows, or nil if the text does not start as such a dump does; and the first line that is no row.
---@param lines string[]
---@return vfd.DumpRow[]?
---@return integer?
local function find_rows(lines)
  local rows = {}
  for number, line in ipairs(lines) do
    local row = split(line, number)
    if #rows == 0 and row and (row.text or "") == "" then return nil end
    if row then
      table.insert(rows, row)
    elseif not (is_heading(line) or line:find("^%s*#")) then
      return rows[1] and rows, number
    end
  end
  return rows[1] and rows
end

--- The bytes, if the offsets add up in this base; or nil, and the line and reason. A row at offset 0 starts again.
---@param rows vfd.DumpRow[]
---@param base integer
---@return string?
---@return integer?
---@return string?
local function join(rows, base)
  local parts, size, expected, repeats = {}, 0, nil, false
  for i, row in ipairs(rows) do
    local offset = row.offset and #row.offset <= 16 and tonumber(row.offset, base)
    local last = parts[#parts]
    local gap = offset and expected and offset - expected
    if repeats and gap and gap > LARGEST - size then
      return nil, row.line, ("a capture must be at most %d bytes"):format(LARGEST)
    elseif repeats and gap and gap > 0 and gap % #last == 0 then
      table.insert(parts, last:rep(gap // #last))
      size = size + gap
    elseif gap == -1 and row.bytes == "" and rows[i - 1].has_words then
      parts[#parts] = last:sub(1, -2) -- an odd byte was padded to a word
    elseif row.offset and not (offset and (not gap or gap == 0 or offset == 0 and row.bytes ~= "")) then
      return nil, row.line, "its offset does not follow from the lines before"
    end
    repeats = not row.offset
    if offset then expected = offset + #row.bytes end
    if offset and row.bytes ~= "" then table.insert(parts, row.bytes) end
    size = size + #(row.bytes or "")
  end
  if repeats then return nil, rows[#rows].line, "no offset says how often the row before it repeats" end
  return table.concat(parts)
end

---@param rows vfd.DumpRow[]
---@return boolean
local function has_repeats(rows)
  for _, row in ipairs(rows) do
    if not row.offset then return true end
  end
  return false
end

--- Only od counts in octal, and only with seven digits. Of the others, those that print a * count in hex.
---@param rows vfd.DumpRow[]
---@return string?
---@return integer?
---@return string?
local function join_in_any_base(rows)
  local bytes, line, reason = join(rows, 16)
  if not rows[1].is_od and (bytes or has_repeats(rows)) then return bytes, line, reason end
  for _, base in ipairs { 8, 10 } do
    local other = join(rows, base)
    if other and bytes and other ~= bytes then
      return nil, rows[#rows].line, "its offset could be hex or octal, so a * is of unknown length: add -v to the dump"
    end
    bytes = bytes or other
  end
  return bytes, line, reason
end

--- Whether the first words of the rows only rise, as offsets and time stamps do, and data seldom does.
---@param rows vfd.DumpRow[]
---@return boolean
local function counts_up(rows)
  for i, row in ipairs(rows) do
    local next_word = (row.text or ""):match("%x+")
    if not row.offset or next_word and #next_word >= #row.offset then return false end
    if i > 1 and tonumber(row.offset, 16) <= tonumber(rows[i - 1].offset, 16) then return false end
  end
  return #rows > 1 or tonumber(rows[1].offset, 16) == 0
end

---@param rows vfd.DumpRow[]
local function read_rows(rows)
  for _, row in ipairs(rows) do
    if row.offset and #row.text > LONGEST_ROW then hex.refuse(row.line, "it is too long for a row of a dump") end
    row.bytes = row.offset and read_row(row)
  end
end

--- The bytes, or nil if the lines do not start with offsets.
---@param lines string[]
---@return string?
function offsets.read(lines)
  local rows, stray = find_rows(lines)
  if not rows then return nil end
  if not rows[1].sure then
    local bytes = not stray and #rows > 1 and pcall(read_rows, rows) and join_in_any_base(rows)
    if bytes and tonumber(rows[#rows].offset, 16) > 0 then return bytes end
    if stray or not counts_up(rows) then return nil end
    local first = rows[1]
    hex.refuse(first.line, "%s could be an offset, a time or data: remove it, or space its bytes", first.offset)
  end
  if stray then hex.refuse(stray, "it has no offset, as the lines before it have") end
  read_rows(rows)
  local bytes, line, reason = join_in_any_base(rows)
  return bytes or hex.refuse(line, "%s", reason)
end

return offsets
