-- Puts a GP1212A02A recording on the module's clock, and finds the banners in it.
local core = require "vfd.core"
local macro = require "vfd.modules.gp1212a02a.macro"

---@class vfd.Event: vfd.Op
---@field at integer milliseconds from the start
---@field scrolled? boolean a frame that the module's own scrolling shows
---@field banner? vfd.Banner on the frame that starts one
---@field ends_banner? integer on a banner's last frame, the tick at which the scrolling stops
---@field wait_where? string the line of the wait that follows it

---@alias vfd.Box {x: integer, y: integer, w: integer, h: integer}

---@class vfd.Banner
---@field box vfd.Box
---@field strip string the columns that enter it
---@field ms integer for each dot

local timeline = {}

local TICK = macro.tick_ms
local WIDTH, HEIGHT = 256, 64
local BAND = 8 -- rows to a byte
local SPEEDS = { [20] = true, [40] = true, [60] = true } -- the ms for each dot at which the module can scroll
local SHORTEST_BANNER = 32 -- steps; a shorter run is left as frames
local LONGEST_STRIP = 8192 -- columns that one scroll can take from flash

--- Each time is rounded by itself, from the exact sum, so rounding never accumulates.
---@param microseconds integer
---@return integer
local function nearest_tick(microseconds)
  local tick = TICK * 1000
  return (microseconds + tick // 2) // tick * TICK
end

---@param frame vfd.Event
---@return vfd.Canvas
local function picture_of(frame)
  return core.canvas(WIDTH, HEIGHT, frame.args[1])
end

---@param bytes string
---@return boolean
local function is_blank(bytes)
  return not bytes:find("[^\0]")
end

--- The box around all that changes in a run of frames, in whole bands.
---@param frames vfd.Event[]
---@return vfd.Box?
local function changing_box(frames)
  local changed = core.canvas(WIDTH, HEIGHT)
  local first = picture_of(frames[1])
  for _, frame in ipairs(frames) do
    local difference = picture_of(frame):blit(first, 0, 0, { pen = "xor" })
    changed:blit(difference, 0, 0, { pen = "or" })
  end
  local x, y, w, h = changed:bounds()
  if w <= 1 then return nil end
  local top = y // BAND * BAND
  local bottom = (y + h + BAND - 1) // BAND * BAND
  return { x = x, y = top, w = w, h = bottom - top }
end

--- Hands frames `first` to `last`, which move a dot each from an empty box, to the module. It can
--- stop only on a tick, so the frames after the last tick stay as they were.
---@param frames vfd.Event[]
---@param first integer
---@param last integer
---@param box vfd.Box
---@param insides string[]
---@param ms integer
local function mark_banner(frames, first, last, box, insides, ms)
  local start = frames[first].at
  local bands = box.h // BAND
  local stop = (start + (last - first) * ms) // TICK * TICK
  local steps = (stop - start) // ms
  local columns = {}
  for step = 1, steps do
    columns[step] = insides[first + step]:sub(-bands)
  end
  -- Blank columns at the end need no storing, as long as the pass outlasts the frames.
  local fewest = math.max(steps - box.w + 1, 1)
  while #columns > fewest and is_blank(columns[#columns]) do
    columns[#columns] = nil
  end
  if #columns > LONGEST_STRIP then return end
  frames[first].banner = { box = box, strip = table.concat(columns), ms = ms }
  for step = 1, steps do
    local frame = frames[first + step]
    frame.at = start + step * ms
    frame.scrolled = true
  end
  frames[first + steps].ends_banner = stop
  for i = first + steps + 1, last do
    frames[i].at = math.max(frames[i].at, stop)
  end
end

--- Whether a box's contents are those before, moved left by a column.
---@param before string
---@param after string?
---@param bands integer bytes to a column
---@return boolean
local function has_moved_left(before, after, bands)
  return after ~= nil and after:sub(1, -bands - 1) == before:sub(bands + 1)
end

--- The module's scroll starts from an empty box, so a banner is a run of steps to the left from a blank frame.
---@param frames vfd.Event[] shown one after another, `ms` apart
---@param ms integer
local function find_banners(frames, ms)
  local box = #frames > SHORTEST_BANNER and changing_box(frames)
  if not box then return end
  local insides = {}
  local bands = box.h // BAND
  for i, frame in ipairs(frames) do
    insides[i] = picture_of(frame):copy(box.x, box.y, box.w, box.h):bytes()
  end
  local first = 1
  while first < #frames do
    local last = first
    while is_blank(insides[first]) and has_moved_left(insides[last], insides[last + 1], bands) do
      last = last + 1
    end
    if last - first >= SHORTEST_BANNER then mark_banner(frames, first, last, box, insides, ms) end
    first = last + 1
  end
end

--- The calls other than waits, with their times, and the time at which the last wait ends.
---@param ops vfd.Op[]
---@param with_banners boolean
---@return vfd.Event[]
---@return integer
function timeline.make(ops, with_banners)
  local events = {}
  local exact, previous = 0, 0 -- in microseconds: now, and at the event before
  local run, run_gap = {}, nil -- the latest frames that are evenly spaced, and the ms between them
  for _, op in ipairs(ops) do
    if op.name == "wait" then
      exact = exact + math.floor(op.args[1] * 1e6 + 0.5)
      if #events > 0 then events[#events].wait_where = op.where end
    else
      local event = setmetatable({ at = nearest_tick(exact) }, { __index = op })
      local gap = math.tointeger((exact - previous) / 1000)
      local extends_run = op.name == "show" and SPEEDS[gap] and #run > 0 and (run_gap or gap) == gap
      if not extends_run then
        if with_banners and run_gap then find_banners(run, run_gap) end
        run, gap = {}, nil
      end
      if op.name == "show" then run[#run + 1] = event end
      events[#events + 1] = event
      run_gap = gap
      previous = exact
    end
  end
  if with_banners and run_gap then find_banners(run, run_gap) end
  return events, nearest_tick(exact)
end

return timeline
