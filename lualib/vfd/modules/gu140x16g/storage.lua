-- Programs in the GU140X16G: named images in sixteen flash banks. It has no macros.
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local flash = require "vfd.modules.gu140x16g.flash"

local BANK, BANKS = flash.bank_bytes, flash.banks
local LONG_BUSY = 0.5 -- seconds; a guess, as the sheet says only "long"
local READING_TIME = 3 -- seconds

---@type vfd.Storage
local storage = {
  unverified = "the GU140X16G cannot reply; it checks the sum itself, and shows any error on the glass",
  draw = flash.draw,
}

--- A wrong sum shows as a long BUSY and a message, which leaving re-write mode wipes.
---@param display vfd.Display
---@return string? verdict
local function check_sum(display)
  local busy = display:busy_time()
  if busy and busy <= LONG_BUSY then
    if display:stats().handshake ~= "proven" then return nil end
    return "verified: the module's busy line showed no error in the sum"
  end
  display:wait(READING_TIME)
  if not busy then return nil end
  local fault = "the module stayed busy for %.1f s after comparing the sum, so its flash does not hold what was sent; "
    .. "check the cable and its busy line, and upload again"
  errors.raise("verify", fault, busy)
end

--- The sum covers the FFh that pads each bank.
---@param banks table<integer, string>
---@return vfd.Step[]
local function rewrite(banks)
  local steps = { { name = "flash_begin", args = {}, takes_force = true } }
  local sum = 0
  for _, bank in ipairs(tables.keys(banks)) do
    steps[#steps + 1] = { name = "flash_write", args = { bank, banks[bank] } }
    for i = 1, BANK do
      sum = sum + (banks[bank]:byte(i) or 0xFF)
    end
  end
  steps[#steps + 1] = { name = "flash_check", args = { sum }, check = check_sum }
  steps[#steps + 1] = { name = "flash_end", args = {} }
  return steps
end

---@param stored vfd.Program
---@param changed table<integer, string>
---@return vfd.Step[]
function storage.store(stored, changed)
  if not next(stored.images) or not next(stored.flash) or next(stored.macros) then
    errors.raise("unsupported", "the GU140X16G has no macros, and this program has no images to store")
  end
  for name, image in pairs(stored.images) do
    if #flash.pieces(image) == 0 then errors.raise("format", "image %s is empty", words.show(name)) end
  end
  return next(changed) and rewrite(changed) or {}
end

---@return vfd.Step[]
function storage.erase()
  local banks = {}
  for bank = 0, BANKS - 1 do
    banks[bank] = ""
  end
  return rewrite(banks)
end

---@param display vfd.Display
function storage.abandon(display)
  display:flash_end()
end

--- Shows the image that was stored first.
---@param display vfd.Display
---@param stored vfd.Program
function storage.run(display, stored)
  local first
  for _, name in ipairs(tables.keys(stored.images)) do
    if not first or stored.images[name].address < first.address then first = stored.images[name] end
  end
  storage.draw(display:clear(), first, 0, 0)
end

---@param stored vfd.Program
---@return vfd.Store[]
function storage.stores(stored)
  return { { name = "flash", used = stored:size(), size = BANKS * BANK } }
end

---@param stored vfd.Program
---@param lines string[]
function storage.describe(stored, lines)
  lines[1] = ("%s, in %d of %d banks"):format(lines[1], #tables.keys(stored.flash), BANKS)
  for _, name in ipairs(tables.keys(stored.images)) do
    local image = stored.images[name]
    local place = ("%d by %d at %05Xh"):format(image.width, image.height, image.address)
    table.insert(lines, #lines, ("image %s: %s"):format(words.show(name), place))
  end
end

return storage
