-- Writes a screen to a file.
local core = require "vfd.core"

---@class vfd.PictureFile
---@field path string
---@field format string
---@field scale integer

local picture = {}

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
