#!/usr/bin/env vfdlua
-- A menu on a GU126x32F, steered by its keypad. It prints the item that is chosen.
--
--   vfdlua -m gu126x32f -d DEVICE menu.lua setup            once; then switch the module off and on
--   vfdlua -m gu126x32f -d DEVICE menu.lua UP DOWN ENTER    the three keys' codes
--
-- Any other key shows its code, which is how to find them.
local ITEMS = { "Start job", "Settings", "Calibrate", "Network", "About", "Shut down" }
local ROWS, ROW_HEIGHT = 4, 8
local PATIENCE = 60 -- seconds without a key

if arg[1] == "setup" then
  -- These write the EEPROM, and so are not for every start. The link's own settings are stored too.
  display:eeprom_lock(false):key_scan():serial_setup { baud = 19200, parity = "none", auto_send = true }
  print("Now switch the module off and on. It will talk at 19200 baud, with no parity.")
  return
end

local up, down, enter = tonumber(arg[1] or 1), tonumber(arg[2] or 2), tonumber(arg[3] or 3)
if not (up and down and enter) then error("give setup, or the codes of three keys as numbers", 0) end

---@param chosen integer
---@param unknown_key? integer
local function draw(chosen, unknown_key)
  local c = display:canvas()
  local first = (chosen - 1) // ROWS * ROWS + 1
  for i = first, math.min(first + ROWS - 1, #ITEMS) do
    c:text(2, (i - first) * ROW_HEIGHT, ITEMS[i])
  end
  if unknown_key then c:text(0, 0, "key " .. unknown_key, { width = c.width, align = "right" }) end
  c:invert(0, (chosen - first) * ROW_HEIGHT, c.width, ROW_HEIGHT)
  display:show(c)
end

local chosen, unknown_key = 1, nil
while true do
  draw(chosen, unknown_key)
  -- Its type is "input", since it was another run that set up key scanning.
  local event = display:poll(PATIENCE)
  if not event then error("no key was pressed; if one was, run menu.lua setup", 0) end
  unknown_key = nil
  if event.value == up then
    chosen = (chosen - 2) % #ITEMS + 1
  elseif event.value == down then
    chosen = chosen % #ITEMS + 1
  elseif event.value == enter then
    print(ITEMS[chosen])
    return
  else
    unknown_key = event.value
  end
end
