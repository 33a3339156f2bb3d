-- A screen as a picture in the terminal, by sixel or by kitty's graphics protocol.
local core = require "vfd.core"
local abilities = require "vfd.bringup.terminal.abilities"

local graphics = {}

local LARGEST_SCALE = 6
local MARGIN_DOTS = 4 -- of bare glass, across and down, above scale 1
local WIDEST_SIXEL = 1000 -- pixels; xterm cuts off the rest
local SIXEL_BAND = 6 -- rows of pixels
local KITTY_CHUNK = 4096 -- the most base64 in one escape
local KITTY_IDS = 1 << 24
local BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

-- A picture replaces any other with its ID, so these start where those of an earlier run are unlikely to be.
local kitty_id = math.floor(core.now() * 1000) % KITTY_IDS + 1

---@param group string one to three bytes
---@return string
local function base64_group(group)
  local bits = (">I3"):unpack(group .. "\0\0")
  local digits = ""
  for i = 0, #group do
    local at = (bits >> (18 - 6 * i) & 63) + 1
    digits = digits .. BASE64:sub(at, at)
  end
  return digits .. ("="):rep(3 - #group)
end

--- Sends and shows a PNG, with no answer (q) and without moving the cursor (C).
---@param png string
---@return string
local function kitty_escapes(png)
  local payload = png:gsub("..?.?", base64_group)
  local escapes = {}
  for at = 1, #payload, KITTY_CHUNK do
    local keys = at == 1 and ("a=T,f=100,i=%d,C=1,"):format(kitty_id) or ""
    local more = at + KITTY_CHUNK <= #payload and 1 or 0
    table.insert(escapes, ("\27_G%sq=2,m=%d;%s\27\\"):format(keys, more, payload:sub(at, at + KITTY_CHUNK - 1)))
  end
  return table.concat(escapes)
end

--- The largest scale that fits, and the rows of text that it covers; nil if none does.
---@param screen vfd.Canvas
---@param kind string
---@param room vfd.Room
---@return integer?
---@return integer?
local function fit(screen, kind, room)
  local cell_width, cell_height = abilities.cell()
  local widest = math.min(room.columns * cell_width, kind == "sixel" and WIDEST_SIXEL or math.huge)
  for scale = LARGEST_SCALE, 1, -1 do
    local margin = scale > 1 and MARGIN_DOTS or 0
    local bands = math.ceil((screen.height + margin) * scale / SIXEL_BAND)
    local rows = math.ceil(bands * SIXEL_BAND / cell_height)
    if (screen.width + margin) * scale <= widest and rows <= room.rows then return scale, rows end
  end
end

--- What to write to draw the screen at the cursor and go below it, and how many rows that takes; nil if the terminal
--- has no graphics, or no room.
---@param screen vfd.Canvas
---@param percent integer
---@param room vfd.Room
---@param replaces boolean it takes the place of the last one
---@return string?
---@return integer?
function graphics.draw(screen, percent, room, replaces)
  local kind = abilities.graphics()
  if kind == "text" then return nil end
  local scale, rows = fit(screen, kind, room)
  if not scale then return nil end
  if not replaces then kitty_id = kitty_id + 1 end
  local picture = core.picture(screen, kind == "sixel" and "sixel" or "png", scale, percent)
  if kind == "kitty" then picture = kitty_escapes(picture) end
  -- Terminals differ on where a picture leaves the cursor. So the rows are made first, and the cursor is put back.
  return ("%s\27[%dA\0277%s\0278\27[%dB"):format(("\n"):rep(rows), rows, picture, rows), rows
end

return graphics
