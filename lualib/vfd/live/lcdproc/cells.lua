-- The grid of a character module. Each cell is one of its own characters.
local core = require "vfd.core"

---@alias vfd.LcdCell string|vfd.Canvas

---@class vfd.LcdGrid what a module offers its clients, and what goes in a cell for each thing that they draw
---@field columns integer
---@field rows integer
---@field cell_width integer in the dots that bars are measured in
---@field cell_height integer
---@field fit fun(text: string): string the same text with one character for each cell
---@field hbar fun(dots: integer): vfd.LcdCell
---@field vbar fun(dots: integer): vfd.LcdCell
---@field icon fun(icon: vfd.LcdIcon): vfd.LcdCell[]
---@field digit fun(digit: integer): vfd.LcdCell[] for the top row; 10 is a colon
---@field picture fun(cells: table<integer, vfd.LcdCell>): vfd.Picture row after row; an empty cell is missing

-- By how many dots of the cell a bar covers. No character can be defined, so these are the nearest.
local HBARS = { "|", "|", "█", "█", "█" }
local VBARS = { "_", "_", "=", "=", "=", "█", "█", "█" }
local COLON = 10

---@param model vfd.Model
---@return vfd.LcdGrid
return function(model)
  local grid = { columns = model.width, rows = model.height, cell_width = #HBARS, cell_height = #VBARS }

  function grid.fit(text) return core.fit_text(model.name, text) end
  function grid.hbar(dots) return HBARS[dots] end
  function grid.vbar(dots) return VBARS[dots] end

  function grid.icon(icon)
    local cells = {}
    for char in grid.fit(icon.text):gmatch(utf8.charpattern) do
      table.insert(cells, char)
    end
    return cells
  end

  --- Two rows of characters cannot draw a big digit that reads well, so a plain one takes its middle.
  function grid.digit(digit) return digit == COLON and { ":" } or { " ", tostring(digit), " " } end

  function grid.picture(cells)
    local rows = {}
    for y = 1, grid.rows do
      local row = {}
      for x = 1, grid.columns do
        row[x] = cells[(y - 1) * grid.columns + x] or " "
      end
      rows[y] = table.concat(row)
    end
    return rows
  end

  return grid
end
