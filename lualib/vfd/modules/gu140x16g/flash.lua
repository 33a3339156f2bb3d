-- The GU140X16G's flash, and drawing the images in it.
local core = require "vfd.core"

local flash = {
  bank_bytes = 32768,
  banks = 16,
  columns = 512, -- of display memory, and so of the widest image
}

local WIDEST = 256

--- One image_flash draws at most 256 columns.
---@param image vfd.StoredImage
---@return {offset: integer, args: integer[]}[]
function flash.pieces(image)
  local list = {}
  for offset = 0, image.width - 1, WIDEST do
    local address = image.address + offset * image.height // 8
    local width = math.min(image.width - offset, WIDEST)
    local args = { address, image.height, width, image.height }
    core.encode("gu140x16g", "image_flash", table.unpack(args)) -- raises if the module cannot draw it
    list[#list + 1] = { offset = offset, args = args }
  end
  return list
end

---@param display vfd.Display
---@param image vfd.StoredImage
---@param x integer
---@param y integer
function flash.draw(display, image, x, y)
  for _, piece in ipairs(flash.pieces(image)) do
    if piece.offset > 0 and x + piece.offset >= flash.columns then break end
    display:cursor(piece.offset > 0 and x + piece.offset or x, y):image_flash(table.unpack(piece.args))
  end
end

return flash
