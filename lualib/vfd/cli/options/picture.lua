-- Writes a screen to the file that the command line names.
local core = require "vfd.core"
local files = require "vfd.support.files"
local words = require "vfd.support.words"
local options = require "vfd.cli.options"

local picture = {}

local FORMATS = { png = true, gif = true, pbm = true, txt = true }

---@class vfd.PictureFile
---@field path string
---@field format string
---@field scale integer

---@param path string
---@param given vfd.Given
---@return vfd.PictureFile
function picture.file(path, given)
  local format = given.format or (path == "-" and "txt" or files.extension(path))
  local scale = math.tointeger(given.scale or 4)
  if not FORMATS[format] then
    options.misuse("the output must be .png, .gif, .pbm or .txt, got %s", words.show(given.format or path))
  elseif not scale or scale < 1 or scale > 16 then
    options.misuse("--scale must be a whole number from 1 to 16, got %s", given.scale)
  end
  return { path = path, format = format, scale = scale }
end

---@param file vfd.PictureFile
---@param screen vfd.Canvas
---@param lines string[]
---@param percent integer
function picture.save(file, screen, lines, percent)
  if file.format == "txt" then return core.write_file(file.path, table.concat(lines, "\n") .. "\n") end
  screen:save(file.path, { format = file.format, scale = file.scale, brightness = percent })
end

---@param file vfd.PictureFile
---@param module vfd.Display|vfd.Emulator
function picture.save_module(file, module)
  picture.save(file, module:screen(), module:lines(), (module:glass()))
end

return picture
