-- Draws the manual's pictures of the example playlists: each slide on every module, and an animated tour.
-- Usage: vfdlua scripts/build/gallery.lua [FOLDER]
local vfd = require "vfd"
local core = require "vfd.core"
local models = require "vfd.support.models"
local output = require "vfd.signage.output"
local player = require "vfd.signage.player"
local playlist = require "vfd.signage.playlist"
local gif = require "vfd.bringup.gif"

local FOLDER = arg[1] or "docs"
local EXAMPLES = { "cafe", "departure_board", "platform", "queue", "system_monitor" }
local TOUR = { -- an example, its slide, and for how many seconds
  { "cafe", 1, 2.5 },
  { "cafe", 3, 3 },
  { "cafe", 5, 4.5 },
  { "departure_board", 1, 3 },
  { "queue", 1, 3 },
  { "system_monitor", 1, 3 },
}
local NOON = core.time { year = 2026, month = 3, day = 27, hour = 12, min = 1, sec = 30 }
local SAMPLES = { time = "12:04", to = "Basel", via = "Olten and Liestal", number = "42", temp = "52000" }
local WARM_UP = 120 -- seconds in which the sources are read before a slide is drawn
local POSE = 4.1 -- seconds into a slide, by when a marquee has come in
local TOUR_FPS = 25
local SCALE = 2
local GAP, BORDER, CAPTION = 6, 2, 9 -- dots
local SHEET_COLUMNS = 2

local readings -- of the load, since an example was started

--- In place of the files under /proc, so that the pictures are the same on every computer.
local function sample_system()
  local open = io.open
  rawset(io, "open", function(path, ...)
    if not path:find("^/proc/") then return open(path, ...) end
    local file = io.tmpfile()
    if path == "/proc/loadavg" then
      readings = readings + 1
      file:write(1.2 + 0.6 * math.sin(readings / 6) + 0.3 * math.sin(readings * 0.9))
    else
      file:write("MemTotal: 1000\nMemAvailable: 370\n")
    end
    file:seek("set")
    return file
  end)
end

---@param example string
---@return vfd.Playlist
local function load_example(example)
  local list = playlist.load(("scripts/playlists/%s.lua"):format(example), {})
  list.drift = nil
  return list
end

--- Plays one slide of an example on a module's emulator.
---@param example string
---@param index integer
---@param model vfd.Model
---@return fun(t: number): vfd.Canvas the glass at a time that never goes back
local function play(example, index, model)
  local list = load_example(example)
  readings = 0
  list.slides = { list.slides[index] }
  list.slides[1].when = nil
  local display = assert(vfd.open(model.name, "emu", { clock = "virtual" }))
  local sign = player.new(list, model, { log = function() end, plain = true })
  for second = -WARM_UP, 0 do
    sign.values:refresh(second)
  end
  sign.values:close()
  for name, text in pairs(SAMPLES) do
    assert(sign.values:set(name, text, 0))
  end
  local out = output.to(display, sign)
  out:step(0, NOON)
  return function(t)
    out:step(t, NOON + t)
    return display:screen()
  end
end

---@param glass vfd.Canvas
---@param caption string
---@return vfd.Canvas
local function framed(glass, caption)
  local w, h = glass.width + 2 * BORDER, glass.height + 2 * BORDER
  local picture = vfd.canvas(w, h + CAPTION):blit(glass, BORDER, BORDER)
  for x = 0, w - 1, 2 do
    picture:set(x, 0):set(x, h - 1)
  end
  for y = 0, h - 1, 2 do
    picture:set(0, y):set(w - 1, y)
  end
  return picture:text(0, h + 2, caption, { font = "mini" })
end

--- The widest glass at the left with the title over it, and the others stacked beside it.
---@param frames vfd.Canvas[]
---@param title string
---@return vfd.Canvas
local function tile(frames, title)
  table.sort(frames, function(a, b) return a.width > b.width end)
  local first, height = frames[1], 0
  for i = 2, #frames do
    height = height + frames[i].height
  end
  local picture = vfd.canvas(first.width + GAP + frames[2].width, math.max(height, first.height))
  local top = picture.height - first.height
  picture:text(0, 0, title, { font = "sign", size = 14, height = top - GAP, valign = "bottom" }):blit(first, 0, top)
  local y = 0
  for i = 2, #frames do
    picture:blit(frames[i], first.width + GAP, y)
    y = y + frames[i].height
  end
  return picture
end

--- Plays one slide on every module at once.
---@param example string
---@param index integer
---@return fun(t: number): vfd.Canvas
local function play_on_all(example, index)
  local glasses = {}
  for i, model in ipairs(models.list) do
    glasses[i] = play(example, index, model)
  end
  return function(t)
    local frames = {}
    for i, model in ipairs(models.list) do
      frames[i] = framed(glasses[i](t), model.part)
    end
    return tile(frames, ("%s.lua, slide %d"):format(example, index))
  end
end

local function draw_sheet()
  local tiles = {}
  for _, example in ipairs(EXAMPLES) do
    for index, slide in ipairs(load_example(example).slides) do
      table.insert(tiles, play_on_all(example, index)(math.min(POSE, (slide.seconds or math.huge) / 2)))
    end
  end
  local w, h = tiles[1].width + 2 * GAP, tiles[1].height + 2 * GAP
  local sheet = vfd.canvas(SHEET_COLUMNS * w, math.ceil(#tiles / SHEET_COLUMNS) * h)
  for i, picture in ipairs(tiles) do
    sheet:blit(picture, (i - 1) % SHEET_COLUMNS * w + GAP, (i - 1) // SHEET_COLUMNS * h + GAP)
  end
  sheet:save(FOLDER .. "/examples.png", { scale = SCALE })
end

local function draw_tour()
  local film, shown = gif.new(), nil
  local camera = { screen = function() return shown end, glass = function() return 100 end }
  for _, stop in ipairs(TOUR) do
    local example, index, seconds = table.unpack(stop)
    local at = play_on_all(example, index)
    -- The first frame is also the GIF's still, so it is taken once its slide has come in.
    local start = shown and 0 or 1
    for frame = 0, seconds * TOUR_FPS - 1 do
      shown = at(start + frame / TOUR_FPS)
      film:add(camera, 1 / TOUR_FPS)
    end
  end
  film:save(camera, { path = FOLDER .. "/tour.gif", scale = SCALE })
end

sample_system()
draw_sheet()
draw_tour()
