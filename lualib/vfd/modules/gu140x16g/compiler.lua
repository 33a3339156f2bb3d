-- The GU140X16G's back end: it packs a script's images into flash banks, under their names.
local core = require "vfd.core"
local body = require "vfd.support.body"
local devices = require "vfd.support.devices"
local errors = require "vfd.support.errors"
local words = require "vfd.support.words"
local flash = require "vfd.modules.gu140x16g.flash"

local backend = {}

local BANK, BANKS, COLUMNS = flash.bank_bytes, flash.banks, flash.columns

--- Why an image cannot be stored, if it cannot.
---@param image table
---@param model vfd.Model
---@param names table<string, boolean> those that are taken
---@return string?
local function fault_of(image, model, names)
  local name = words.show(image.name)
  local width = image.canvas.width
  local height = image.canvas.height
  if width > COLUMNS or height > model.height then
    return ("%s must be at most %d by %d dots, got %d by %d"):format(name, COLUMNS, model.height, width, height)
  end
  return names[image.name] and name .. " is named twice"
end

--- Those named with image(), the files read that fit, and each different frame shown.
---@param model vfd.Model
---@param recording vfd.Recording
---@return table[]
local function gather(model, recording)
  local images, names = {}, {}
  for _, loaded in ipairs { false, true } do
    for _, image in ipairs(recording.images) do
      if (image.loaded or false) == loaded then
        local fault = fault_of(image, model, names)
        if fault and not loaded then errors.raise_at(image.where, "compile", "image: %s", fault) end
        if not fault then
          images[#images + 1] = image
          names[image.name] = true
        end
      end
    end
  end
  local frames, count = {}, 0
  for _, op in ipairs(recording.ops) do
    if op.name == "show" and not frames[op.args[1]] then
      repeat
        count = count + 1
      until not names["frame" .. count]
      frames[op.args[1]] = true
      local canvas = core.canvas(model.width, model.height, op.args[1])
      images[#images + 1] = { name = "frame" .. count, canvas = canvas, where = op.where }
    end
  end
  return images
end

---@param model vfd.Model
---@param stored vfd.Program
---@param images table[]
local function check(model, stored, images)
  local display <close> = assert(devices.open(model.name, "emu", { clock = "virtual" }))
  for _, step in ipairs(stored:steps()) do
    display[step.name](display, table.unpack(step.args))
  end
  for _, image in ipairs(images) do
    flash.draw(display:clear(), stored.images[image.name], 0, 0)
    if display:screen() ~= display:canvas():blit(image.canvas) then
      body.mismatch(image.where, "for image " .. words.show(image.name))
    end
  end
end

---@param model vfd.Model
---@param recording vfd.Recording
---@param _ vfd.CompileOptions
---@param stored vfd.Program
function backend.compile(model, recording, _, stored)
  local images = gather(model, recording)
  if #images == 0 then
    local fault = "the %s has no macros, and the script has no images for its flash. "
      .. "Name some with image(name, canvas), or use --format raw, hex or c for a stream to replay"
    errors.raise_at(recording.name, "unsupported", fault, model.part)
  end
  local addresses = {} -- by an image's bytes, so that equal images share their flash
  local all = { size = 0, chunks = {} }
  for _, image in ipairs(images) do
    local bytes = image.canvas:bytes()
    if not addresses[bytes] then
      addresses[bytes] = all.size
      all.size = all.size + #bytes
      table.insert(all.chunks, { bytes = bytes, where = image.where })
    end
    local height = (image.canvas.height + 7) // 8 * 8
    local text = ("image(%s)"):format(words.show(image.name))
    stored.images[image.name] = { address = addresses[bytes], width = image.canvas.width, height = height }
    table.insert(stored.listing, { offset = addresses[bytes], bytes = bytes, where = image.where, text = text })
  end
  if all.size > BANK * BANKS then body.too_large({ all }, "the images are", BANK * BANKS) end
  local contents = body.join(all.chunks)
  for bank = 0, (#contents - 1) // BANK do
    stored.flash[bank] = contents:sub(bank * BANK + 1, (bank + 1) * BANK)
  end
  check(model, stored, images)
end

return backend
