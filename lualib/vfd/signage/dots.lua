-- The surface of a graphic module, whose pictures are canvases.
local core = require "vfd.core"
local tables = require "vfd.support.tables"

local WIDEST_STRIP = 32768
local LEAST_SIZE = 8 -- smaller letters are hard to read, so a longer text is paged
local LOWEST_SIGN = 6 -- dots that the smallest sign face needs; the mini font has no descenders, and needs fewer
local LAST_ACCENT = 0x36F -- of those from U+0300 that are written after their letter
local RIGHT_TO_LEFT = "\u{200F}"

---@type vfd.Surface
local dots = { graphic = true, dots_per_step = 1, least_size = LEAST_SIZE, blank = core.canvas }

---@param onto vfd.Canvas
---@param picture vfd.Canvas
---@param x integer
---@param y integer
---@return vfd.Canvas
function dots.paste(onto, picture, x, y)
  return onto:blit(picture, x, y)
end

---@param picture vfd.Canvas
---@return integer
function dots.width(picture)
  return picture.width
end

---@param a vfd.Canvas
---@param b vfd.Canvas
---@return boolean
function dots.same(a, b)
  return a == b
end

---@param style vfd.Style
---@param more table
---@return table options for `measure` and `text`
local function options_of(style, more)
  local room = math.min(more.height or math.huge, style.most or math.huge)
  more.font = style.font or room < LOWEST_SIGN and "mini" or "sign"
  more.strict = style.strict
  return more
end

---@param text string
---@param options table
---@return table
local function layout_of(text, options)
  return (select(3, core.measure(text, options)))
end

--- The largest size up to `size` at which a line of the text loses no dot at the top or bottom.
---@param text string
---@param style vfd.Style
---@param size integer
---@param h integer
---@return integer
local function size_within(text, style, size, h)
  return layout_of(text:gsub("\n", " "), options_of(style, { size = size, height = h, fit = true })).size
end

--- A line that is drawn apart from its paragraph would take its direction from its own first letter.
---@param laid table
---@return string[]
local function lines_of(laid)
  if laid.direction ~= "rtl" then return laid.lines end
  local lines = {}
  for i, line in ipairs(laid.lines) do
    lines[i] = RIGHT_TO_LEFT .. line
  end
  return lines
end

--- Whether it is one word that has fitted: small letters harm that less than a break would.
---@param text string
---@param laid table
---@return boolean
local function is_label(text, laid)
  return laid.fits and not text:find("%s")
end

--- The text in the largest size that fits, or else in pages of a size that can be read.
---@param text string
---@param style vfd.Style
---@param w integer
---@param h integer
---@return vfd.Pages
function dots.lay_out(text, style, w, h)
  local options = options_of(style, { width = w, height = h, size = style.most, fit = true })
  options.wrap = style.font == "5x7" or "even"
  options.align = style.align or "center"
  options.valign = style.valign or "middle"
  -- A size that the area cannot hold asks for as much as it can.
  local size = style.size and style.size <= h and style.size
  local laid = not size and layout_of(text, options)
  if not laid or (laid.size < LEAST_SIZE and not is_label(text, laid)) then
    options.size = size_within(text, style, size or LEAST_SIZE, h)
    options.fit = false
    laid = layout_of(text, options)
  end
  local lines, rows = lines_of(laid), math.max(laid.rows, 1)
  laid.clipped = laid.clipped and (laid.rows == 0 or #lines <= rows and not laid.fits)
  if style.on_text then style.on_text(text, laid) end
  options.size = laid.size
  options.fit = true
  options.wrap = nil
  ---@param page integer
  ---@return vfd.Canvas
  local function draw(page)
    local shown = tables.slice(lines, (page - 1) * rows + 1, page * rows)
    return core.canvas(w, h):text(0, 0, table.concat(shown, "\n"), options)
  end
  local count = math.max((#lines + rows - 1) // rows, 1)
  return { count = count, lines = #lines, rows = rows, size = laid.size, draw = draw }
end

--- The text on one line, `h` high. A very long one takes a smaller size, to fit a canvas.
---@param text string
---@param style vfd.Style
---@param h integer
---@return vfd.Canvas
---@return table laid
function dots.strip(text, style, h)
  local size = style.size or math.min(style.most or h, h)
  local options = options_of(style, { size = size, width = WIDEST_STRIP, height = h, fit = true })
  options.valign = style.valign or "middle"
  local width, _, laid = core.measure(text, options)
  if style.on_text then style.on_text(text, laid) end
  return core.canvas(math.max(width, 1), h):text(0, 0, text, options), laid
end

--- Each letter of a text once, with its accents, on a line of its own. Whatever is laid out with these after it
--- gets the same face and baseline.
---@param text string
---@return string
local function sample_of(text)
  local letters, seen = {}, {}
  for char in text:gmatch(utf8.charpattern) do
    local is_accent = letters[1] and char:find("^[\xCC\xCD]") and utf8.codepoint(char, 1, 1, true) <= LAST_ACCENT
    table.insert(letters, is_accent and table.remove(letters) .. char or char)
  end
  for _, letter in ipairs(letters) do
    if #letter > 1 or letter:find("%g") then seen[letter] = true end
  end
  return "\n" .. table.concat(tables.keys(seen), "\n")
end

---@param text string all that will be set
---@param style vfd.Style
---@param pitch integer
---@return vfd.Setter
function dots.setter(text, style, pitch)
  local sample = sample_of(text)
  local options = options_of(style, { size = size_within(sample, style, pitch, pitch) })
  local laid = layout_of(sample, options)
  local setter = { size = laid.size, height = laid.line_height, gap = math.max(laid.size // 2, 3) }
  function setter.width(cell) return (core.measure(cell .. sample, options)) end
  function setter.wrap(cell, w)
    return lines_of(layout_of(cell, options_of(style, { size = laid.size, width = w, wrap = true })))
  end
  function setter.draw(cell)
    local line = core.canvas(math.min(setter.width(cell), WIDEST_STRIP) + 1, setter.height)
    local x, _, w = line:text(0, 0, cell .. sample, options):bounds()
    return x and w > 0 and line:copy(x, 0, w, setter.height) or nil
  end
  return setter
end

---@param text string
---@param style vfd.Style
---@return string
function dots.direction(text, style)
  local laid = layout_of(text, options_of(style, { size = LEAST_SIZE }))
  if style.on_text then style.on_text(text, laid) end
  return laid.direction
end

--- It fills from the bottom if it is higher than it is wide.
---@param fraction number
---@param w integer
---@param h integer
---@return vfd.Canvas
function dots.gauge(fraction, w, h)
  return core.canvas(w, h):bar(0, 0, w, h, fraction, { vertical = h > w })
end

return dots
