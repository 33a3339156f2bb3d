-- A running macro makes the module ignore what a capture sends next, whereas a display stops the
-- macro for each command. So all that may meet a running macro is sent in one piece.

---@type vfd.Replay
local replay = {}

--- The last entry that a macro started at `first` may ignore, or that stops it.
---@param entries vfd.Entry[]
---@param first integer
---@return integer
local function last_affected(entries, first)
  local last = first
  while entries[last + 1] and entries[last].name ~= "macro_stop" do
    last = last + 1
  end
  return last
end

---@param entries vfd.Entry[]
---@param first integer
---@param last integer
---@return vfd.Entry
local function joined(entries, first, last)
  local parts = {}
  for i = first, last do
    table.insert(parts, entries[i].bytes)
  end
  local note = entries[first].name .. ", and what follows while a macro may run"
  return { name = "raw", bytes = table.concat(parts), offset = entries[first].offset, error = note }
end

---@param entries vfd.Entry[]
---@return vfd.Entry[]
function replay.entries(entries)
  local result, at, has_macro = {}, 1, false
  while entries[at] do
    local name, following = entries[at].name, entries[at + 1]
    has_macro = has_macro or name == "macro_define"
    local starts = name == "macro_start" or name == "reset" and has_macro
    local last = starts and following and following.name ~= "macro_stop" and last_affected(entries, at) or at
    table.insert(result, last > at and joined(entries, at, last) or entries[at])
    at = last + 1
  end
  return result
end

return replay
