-- Facts about the GP1212A02A's one macro and the flash that serves it.
local macro = {
  once_slot = 0, -- where a program keeps a macro that runs when it is started
  boot_slot = 1, -- and one that repeats from power-up
  most_bytes = 65535,
  tick_ms = 100, -- macro_wait counts in these
  longest_wait_ms = 25500,
  short_wait_ms = 200, -- GUESS_MACRO_WAIT: what a host allows for after macro_stop
  sectors = { 1, 2, 3, 4 },
  sector_bytes = 65536,
}

--- How long a command of a macro waits.
---@param entry vfd.Entry
---@return integer ms
function macro.wait_of(entry)
  if entry.name ~= "macro_wait" then return 0 end
  local ticks = entry.bytes:byte(-1)
  return ticks * macro.tick_ms
end

return macro
