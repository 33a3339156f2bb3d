-- The picture file that a command line names.
local files = require "vfd.support.files"
local words = require "vfd.support.words"
local options = require "vfd.cli.options"

local FORMATS = { png = true, gif = true, pbm = true, txt = true }
local DEFAULT_SCALE, LARGEST_SCALE = 4, 16

---@param path string
---@param given vfd.Given
---@return vfd.PictureFile
return function(path, given)
  local format = given.format or (path == "-" and "txt" or files.extension(path))
  local scale = math.tointeger(given.scale or DEFAULT_SCALE)
  if not FORMATS[format] then
    options.misuse("the output must be .png, .gif, .pbm or .txt, got %s", words.show(given.format or path))
  elseif not scale or scale < 1 or scale > LARGEST_SCALE then
    options.misuse("--scale must be a whole number from 1 to %d, got %s", LARGEST_SCALE, given.scale)
  end
  return { path = path, format = format, scale = scale }
end
