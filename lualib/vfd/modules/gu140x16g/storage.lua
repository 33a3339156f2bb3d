-- Programs in the GU140X16G: named images in sixteen flash banks. It has no macros.
local vfd = require "vfd"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"

local BANK, WIDEST = 32768, 256

---@type vfd.Target
local target =
  { unverified = "the GU140X16G cannot reply; it checks the sum itself, and shows any error on the glass" }

---@param model vfd.Model
---@param recording vfd.Recording
---@param options vfd.CompileOptions
---@return vfd.Program
function target.compile(model, recording, options)
  return require(options.stream and "vfd.programs.stream" or "vfd.modules.gu140x16g.compiler").compile(model, recording, options)
end

--- The sum covers the FFh that pads each bank.
---@param banks table<integer, string>
---@return vfd.Step[]
local function rewrite(banks)
  local steps, sum = { { name = "flash_begin", args = {} } }, 0
  for _, bank in ipairs(tables.keys(banks)) do
    steps[#steps + 1] = { name = "flash_write", args = { bank, banks[bank] } }
    for i = 1, BANK do
      sum = sum + (banks[bank]:byte(i) or 0xFF)
    end
  end
  steps[#steps + 1] = { name = "flash_check", args = { sum } }
  steps[#steps + 1] = { name = "flash_end", args = {} }
  return steps
end

--- One image_flash draws at most 256 columns.
---@param image {address: integer, width: integer, height: integer}
---@return {offset: integer, args: integer[]}[]
local function pieces(image)
  local list = {}
  for offset = 0, image.width - 1, WIDEST do
    local address, width = image.address + offset * image.height // 8, math.min(image.width - offset, WIDEST)
    local args = { address, image.height, width, image.height }
    vfd.encode("gu140x16g", "image_flash", table.unpack(args))
    list[#list + 1] = { offset = offset, args = args }
  end
  return list
end

---@param stored vfd.Program
---@return vfd.Step[]
function target.store(stored)
  if not next(stored.images) or not next(stored.flash) or next(stored.macros) then
    errors.raise("unsupported", "the GU140X16G has no macros, and this program has no images to store")
  end
  for name, image in pairs(stored.images) do
    if #pieces(image) == 0 then errors.raise("format", "image %s is empty", words.show(name)) end
  end
  return rewrite(stored.flash)
end

---@return vfd.Step[]
function target.erase()
  local banks = {}
  for bank = 0, 15 do
    banks[bank] = ""
  end
  return rewrite(banks)
end

---@param display vfd.Display
function target.abandon(display)
  display:flash_end()
end

---@param display vfd.Display
---@param image table
---@param x integer
---@param y integer
function target.draw(display, image, x, y)
  for _, piece in ipairs(pieces(image)) do
    if piece.offset > 0 and x + piece.offset > 511 then break end
    display:cursor(piece.offset > 0 and x + piece.offset or x, y):image_flash(table.unpack(piece.args))
  end
end

--- Shows the image that was stored first.
---@param display vfd.Display
---@param stored vfd.Program
function target.run(display, stored)
  local first
  for _, name in ipairs(tables.keys(stored.images)) do
    if not first or stored.images[name].address < first.address then first = stored.images[name] end
  end
  target.draw(display:clear(), first, 0, 0)
end

---@param stored vfd.Program
---@return string[]
function target.usage(stored)
  local lines = {}
  for _, name in ipairs(tables.keys(stored.images)) do
    local image = stored.images[name]
    local place = ("%d by %d at %05Xh"):format(image.width, image.height, image.address)
    lines[#lines + 1] = ("image %s: %s"):format(words.show(name), place)
  end
  local banks = #tables.keys(stored.flash)
  lines[#lines + 1] = ("flash: %d of %d bytes, in %d of 16 banks"):format(stored:size(), 16 * BANK, banks)
  return lines
end

return target
