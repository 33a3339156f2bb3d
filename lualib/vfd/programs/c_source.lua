-- A program as one file of C for a microcontroller: its bytes, its waits, and a function that plays them.
local files = require "vfd.support.files"
local listing = require "vfd.support.listing"

-- An object on an AVR is at most 32,767 bytes.
local ROWS_A_PART, BYTES_A_ROW = 2047, 16
local WAITS_A_PART, WAIT_BYTES = 4095, 8

local SOURCE = [[
/* For the $model at $baud baud, with no parity. Include this file once, and call $name_play. */
#ifndef VFD_STORED
#ifdef __AVR__ /* where constants would be copied to RAM */
#include <avr/pgmspace.h>
#define VFD_STORED PROGMEM
#if FLASHEND > 0xFFFF
typedef uint_farptr_t vfd_place;
#define VFD_PLACE(array) pgm_get_far_address(array)
#define VFD_BYTE(place) pgm_read_byte_far(place)
#define VFD_LONG(place) pgm_read_dword_far(place)
#else
typedef const unsigned char *vfd_place;
#define VFD_PLACE(array) ((vfd_place)(array))
#define VFD_BYTE(place) pgm_read_byte(place)
#define VFD_LONG(place) pgm_read_dword(place)
#endif
#else
#define VFD_STORED
#endif
struct vfd_wait_entry { unsigned long offset, ms; };
#endif

const unsigned char $name[] VFD_STORED = {
$bytes};

/* After `offset` bytes, wait `ms` milliseconds. The table ends with a wait of 0. */
const struct vfd_wait_entry $name_waits[] VFD_STORED = {
$waits};

#ifdef __AVR__
static unsigned char $name_byte_at(unsigned long i) {
$readbyte}

static struct vfd_wait_entry $name_wait_at(unsigned long i) {
  vfd_place place;
  struct vfd_wait_entry wait;
$readwait  wait.offset = VFD_LONG(place);
  wait.ms = VFD_LONG(place + 4);
  return wait;
}
#else
#define $name_byte_at(i) $name[i]
#define $name_wait_at(i) $name_waits[i]
#endif

/* Sends all $size bytes, once the module has started. If `write` only queues its byte, as Arduino's Serial.write does,
 * `delay` must first let the queue empty, as Serial.flush does. */
void $name_play(void (*write)(unsigned char byte), void (*delay)(unsigned long ms)) {
  unsigned long sent = 0;
  unsigned long i;
  for (i = 0;; i++) {
    struct vfd_wait_entry wait = $name_wait_at(i);
    for (; sent < wait.offset; sent++) write($name_byte_at(sent));
    if (wait.ms == 0) return;
    delay(wait.ms);
  }
}
]]

local NEXT_PART = "#ifdef __AVR__\n};\nconst %s %s_%d[] VFD_STORED = {\n#endif\n"

--- An array's rows, cut into further arrays for an AVR alone.
---@param rows string[]
---@param rows_a_part integer
---@param kind string
---@param name string
---@return string
local function in_parts(rows, rows_a_part, kind, name)
  local text = {}
  for i, row in ipairs(rows) do
    if i > 1 and (i - 1) % rows_a_part == 0 then
      table.insert(text, NEXT_PART:format(kind, name, (i - 1) // rows_a_part))
    end
    table.insert(text, row)
  end
  return table.concat(text)
end

--- Statements that find item i among an array's parts. `statement` takes its place.
---@param name string
---@param count integer
---@param items_a_part integer
---@param item_bytes integer
---@param statement string
---@return string
local function finder(name, count, items_a_part, item_bytes, statement)
  local lines = {}
  local last = (count - 1) // items_a_part
  for part = last, 0, -1 do
    local first = part * items_a_part
    local array = part == 0 and name or ("%s_%d"):format(name, part)
    local place = ("VFD_PLACE(%s) + (i - %dUL) * %d"):format(array, first, item_bytes)
    local guard = part > 0 and ("if (i >= %dUL) "):format(first) or ""
    table.insert(lines, "  " .. (part < last and "else " or "") .. guard .. statement:format(place) .. "\n")
  end
  return table.concat(lines)
end

---@param model string
---@param path string the output's, for the identifiers
---@param baud integer
---@param bytes string
---@param waits vfd.Wait[]
---@return string
return function(model, path, baud, bytes, waits)
  local stem = files.stem(path):gsub("[^%w_]", "_")
  local name = "vfd_" .. (stem:find("%w") and stem or "program")
  local byte_rows = {}
  for at = 1, #bytes, BYTES_A_ROW do
    local row = listing.hex(bytes:sub(at, at + BYTES_A_ROW - 1)):gsub("%x%x", "0x%0,")
    table.insert(byte_rows, "  " .. row .. "\n")
  end
  local wait_rows = {}
  for i, wait in ipairs(waits) do
    wait_rows[i] = ("  {%d, %d},\n"):format(wait.offset, wait.ms)
  end
  table.insert(wait_rows, ("  {%d, 0},\n"):format(#bytes))
  local parts = {
    model = model,
    baud = baud,
    name = name,
    size = #bytes,
    bytes = in_parts(byte_rows, ROWS_A_PART, "unsigned char", name),
    waits = in_parts(wait_rows, WAITS_A_PART, "struct vfd_wait_entry", name .. "_waits"),
    readbyte = finder(name, #bytes, ROWS_A_PART * BYTES_A_ROW, 1, "return VFD_BYTE(%s);"),
    readwait = finder(name .. "_waits", #wait_rows, WAITS_A_PART, WAIT_BYTES, "place = %s;"),
  }
  return (SOURCE:gsub("%$(%l+)", parts))
end
