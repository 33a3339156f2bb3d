-- Plays a playlist for the preview, as `play` would on a serial link.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local output = require "vfd.signage.output"
local player = require "vfd.signage.player"
local steering = require "vfd.live.steering"
local run = require "vfd.preview.run"

local MOST_LISTED = 200 -- slides on the timeline
local FIRST_READINGS = 0.1 -- seconds that the first slide waits for its values
local REHEARSAL_SECONDS = 0.02 -- of processor time at a go, so that a long playlist starts as soon as a short one
local REHEARSAL_GAP = 0.15 -- real seconds between goes
local LONGEST_TITLE = 60 -- characters

---@param slide vfd.Slide
---@return string
local function title_of(slide)
  local content = slide[slide.kind]
  if type(content) ~= "string" or not utf8.len(content) then return slide.kind end
  if slide.kind == "image" or slide.kind == "file" then content = content:match("[^/]*$") end
  return content:sub(1, (utf8.offset(content, LONGEST_TITLE + 1) or 0) - 1)
end

---@param playing vfd.Run
---@param list vfd.Playlist
---@param log fun(message: string)
---@return vfd.Player
local function new_player(playing, list, log)
  local drawing = playing.plan.drawing
  local settings = { log = log, plain = drawing.plain, strict = drawing.strict, rotate = drawing.rotate }
  return player.new(list, playing.model, settings)
end

---@param list vfd.Playlist
---@return {title: string, kind: string, seconds: number?}[]
local function timeline_of(list)
  local listed = {}
  for i = 1, math.min(#list.slides, MOST_LISTED) do
    listed[i] = { title = title_of(list.slides[i]), kind = list.slides[i].kind }
  end
  return listed
end

--- A function that draws some more slides once each, to learn how long they last, and says whether any are left.
--- It raises if the code of one does.
---@param playing vfd.Run
---@param list vfd.Playlist
---@param listed table[] gets their `seconds`
---@return fun(): boolean
local function rehearser(playing, list, listed)
  local done, said = 0, nil
  local trial = new_player(playing, list, function(message) said = message end)
  trial.wall = playing.plan.start
  return function()
    local stop = os.clock() + REHEARSAL_SECONDS
    while done < #listed and os.clock() < stop do
      done = done + 1
      local slide = list.slides[done]
      local shown = trial:prepare(slide, 0)
      if shown then trial:frame(shown) end
      if trial.broken[slide] then errors.fail("playlist", "%s", (said:gsub(" is skipped", "", 1))) end
      listed[done].seconds = shown and shown.finish < math.huge and shown.finish or nil
    end
    return done < #listed
  end
end

---@param list vfd.Playlist
---@return {name: string, rows: boolean?}[]
local function value_boxes(list)
  local names, boxes = {}, {}
  for _, source in ipairs { list.names, list.values } do
    for name in pairs(source) do
      names[name] = true
    end
  end
  for i, name in ipairs(tables.keys(names)) do
    local declared = list.values[name] or {}
    boxes[i] = { name = name, rows = (declared.rows or declared.columns) ~= nil }
  end
  return boxes
end

---@param list vfd.Playlist
---@return {code: integer, order: string}[]
local function bound_keys(list)
  local keys = {}
  for i, code in ipairs(tables.keys(list.keys or {})) do
    keys[i] = { code = code, order = list.keys[code] }
  end
  return keys
end

--- The slide that is up and how far it has got, which slides are not due, and each value's text.
---@param sign vfd.Player
---@param boxes {name: string}[]
---@param now number
---@return table
local function progress_of(sign, boxes, now)
  local current, local_time = sign.current, core.date("*t", math.floor(sign.wall))
  local progress = { slide = current and sign.index, alert = sign.alert ~= nil, off = not sign.wanted.on }
  if current and current.finish > current.start then
    local time = sign.alert and sign.now or now
    progress.done = math.min((time - current.start) / (current.finish - current.start), 1)
  end
  progress.resting = {}
  for i = 1, math.min(#sign.playlist.slides, MOST_LISTED) do
    if not sign:following(i - 1, 1, local_time, 1) then table.insert(progress.resting, i) end
  end
  progress.values = {}
  for _, box in ipairs(boxes) do
    progress.values[box.name] = sign.values:get(box.name, now)
  end
  return progress
end

---@param playing vfd.Run
---@param sign vfd.Player
---@param link vfd.Wire
---@return table<string, function>
local function orders_for(playing, sign, link)
  local listener = { player = sign, log = function(message) playing:note(message) end }
  return {
    slide = function(order) return sign:go_to(order.index) end,
    value = function(order) return sign.values:set(order.key, order.text, link.now) end,
    alert = function(order) return sign.alerts:add(order.text) end,
    dismiss = function() sign:dismiss() end,
    key = function(order) steering.take_event(listener, { type = "key", value = order.code }) end,
  }
end

--- It never returns.
---@param playing vfd.Run
---@param joined vfd.Wired
---@param list vfd.Playlist
return function(playing, joined, list)
  local plan, link, wake = playing.plan, joined.wire, 0
  local boxes = value_boxes(list)
  local outline = { slides = timeline_of(list), values = boxes, keys = bound_keys(list), takes_alerts = true }
  local rehearse, rehearse_at = rehearser(playing, list, outline.slides), 0
  local sign = new_player(playing, list, function(message) playing:note(message) end)
  sign.values:run_apart(FIRST_READINGS)
  for name, text in pairs(plan.values) do
    sign.values:set(name, text, 0)
  end
  if plan.slide then sign:go_to(plan.slide) end
  for name, obey in pairs(orders_for(playing, sign, link)) do
    playing.orders[name] = function(order)
      wake = 0
      return obey(order)
    end
  end
  local out = output.to(joined:in_background(), sign)
  function playing.progress() return progress_of(sign, boxes, link.now) end
  while true do
    if core.now() >= rehearse_at then
      rehearse_at = rehearse() and core.now() + REHEARSAL_GAP or math.huge
      playing:tell("outline", outline)
    end
    if link.now >= wake then wake = out:step(link.now, plan.start + link.now) end
    joined:wait(math.max(math.min(wake - link.now, run.slice), run.least_slice))
  end
end
