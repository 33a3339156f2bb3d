-- Puts a GP1212A02A recording on the module's clock, and finds the banners in it.
local core = require "vfd.core"

---@class vfd.Event: vfd.Op
---@field at integer milliseconds from the start
---@field scrolled? boolean a frame that the module's own scrolling shows
---@field banner? vfd.Banner on the frame that starts one
---@field ends_banner? boolean

---@class vfd.Banner
---@field box integer[] x, y, w, h
---@field strip string the columns that enter it
---@field ms integer for each dot

local timeline = {}

local TICK, WIDTH, HEIGHT = 100, 256, 64
local SPEEDS = { [20] = true, [40] = true, [60] = true }
local SHORTEST_BANNER, LONGEST_STRIP = 32, 8192

--- Each time is rounded by itself, from the exact sum, so rounding never accumulates.
---@param microseconds integer
---@return integer
local function nearest_tick(microseconds)
  return (microseconds + TICK * 500) // (TICK * 1000) * TICK
end

--- The box around all that changes in a run of frames, in whole bands.
---@param frames vfd.Event[]
---@return integer[]?
local function changing_box(frames)
  local changed, first = core.canvas(WIDTH, HEIGHT), core.canvas(WIDTH, HEIGHT, frames[1].args[1])
  for _, frame in ipairs(frames) do
    changed:blit(core.canvas(WIDTH, HEIGHT, frame.args[1]):blit(first, 0, 0, { pen = "xor" }), 0, 0, { pen = "or" })
  end
  local x, y, w, h = changed:bounds()
  return w > 1 and { x, y // 8 * 8, w, (y + h + 7) // 8 * 8 - y // 8 * 8 } or nil
end

--- Hands frames `first` to `last`, which move a dot each from an empty box, to the module. It can
--- stop only on a tick, so the frames after the last tick stay as they were.
---@param frames vfd.Event[]
---@param first integer
---@param last integer
---@param box integer[]
---@param insides string[]
---@param ms integer
local function mark_banner(frames, first, last, box, insides, ms)
  local start, bands = frames[first].at, box[4] // 8
  local stop = (start + (last - first) * ms) // TICK * TICK
  local steps, columns = (stop - start) // ms, {}
  for step = 1, steps do
    columns[step] = insides[first + step]:sub(-bands)
  end
  -- Blank columns at the end need no storing, as long as the pass outlasts the frames.
  local fewest = math.max(steps - box[3] + 1, 1)
  while #columns > fewest and not columns[#columns]:find("[^\0]") do
    columns[#columns] = nil
  end
  if #columns > LONGEST_STRIP then return end
  frames[first].banner = { box = box, strip = table.concat(columns), ms = ms }
  for step = 1, steps do
    frames[first + step].at, frames[first + step].scrolled = start + step * ms, true
  end
  frames[first + steps].ends_banner = stop
  for i = first + steps + 1, last do
    frames[i].at = math.max(frames[i].at, stop)
  end
end

---@param frames vfd.Event[] shown one after another, `ms` apart
---@param ms integer
local function find_banners(frames, ms)
  local box = #frames > SHORTEST_BANNER and changing_box(frames)
  if not box then return end
  local insides, bands = {}, box[4] // 8
  for i, frame in ipairs(frames) do
    insides[i] = core.canvas(WIDTH, HEIGHT, frame.args[1]):copy(table.unpack(box)):bytes()
  end
  local first = 1
  while first < #frames do
    local last = first
    while
      not insides[first]:find("[^\0]")
      and insides[last + 1]
      and insides[last + 1]:sub(1, -bands - 1) == insides[last]:sub(bands + 1)
    do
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
  local events, exact, run, run_gap, previous = {}, 0, {}, nil, 0
  for _, op in ipairs(ops) do
    if op.name == "wait" then
      exact = exact + math.floor(op.args[1] * 1e6 + 0.5)
      if #events > 0 then events[#events].wait_where = op.where end
    else
      local event = setmetatable({ at = nearest_tick(exact) }, { __index = op })
      local gap = math.tointeger((exact - previous) / 1000)
      if not (op.name == "show" and SPEEDS[gap] and #run > 0 and (run_gap or gap) == gap) then
        if with_banners and run_gap then find_banners(run, run_gap) end
        run, gap = {}, nil
      end
      if op.name == "show" then run[#run + 1] = event end
      events[#events + 1], run_gap, previous = event, gap, exact
    end
  end
  if with_banners and run_gap then find_banners(run, run_gap) end
  return events, nearest_tick(exact)
end

return timeline
