-- One module on the page: the process that plays the file on it, and what that has reported. A script can loop,
-- block or crash there, and the page still answers.
local core = require "vfd.core"
local host = require "vfd.host"
local errors = require "vfd.support.errors"
local channel = require "vfd.preview.channel"
local play = require "vfd.preview.play"
local run = require "vfd.preview.run"

---@class vfd.Pane
---@field model vfd.Model
---@field baud? integer nil for an ideal link
---@field cells? string
---@field has_keys boolean
---@field events vfd.Loop
---@field on_file fun(path: string) is told of each file that the run reads
---@field picture vfd.Dots
---@field glimpse? vfd.Dots a later one, to show if the next frame is long in coming
---@field last_good? vfd.Dots the picture from before the file was saved, until the new run has proved itself
---@field film {picture: vfd.Dots, time: number}[] the latest changes of the picture
---@field samples {time: number, busy: number, bytes: integer, backlog: number}[] the link's last second
---@field time number that the run has been allowed
---@field asked_at? number when that was, if it has yet to get there
---@field outline? table its slides, values and stores
---@field progress? table
---@field slide? integer the last that was up
---@field mistakes? vfd.Place[]
---@field notes vfd.Place[]
local Pane = {}
Pane.__index = Pane

local pane = {}

local FILM_SECONDS = 30
local LOAD_SECONDS = 1 -- over which the link's load is measured
local PROVING_SECONDS = 3 -- after which a run's own picture is the last good one
local MOST_NOTES = 50
local LIFETIME = 365 * 86400 -- seconds

--- The dots of a character module's cells, between which it has no phosphor.
---@param model vfd.Model
---@return string
local function cell_dots(model)
  local display <close> = core.open(model.name, "emu", { clock = "virtual" })
  local rows = {}
  for i = 1, model.height do
    rows[i] = ("█"):rep(model.width)
  end
  return display:show(rows):screen():bytes()
end

---@param model vfd.Model
---@param events vfd.Loop
---@param on_file fun(path: string)
---@return vfd.Pane
function pane.new(model, events, on_file)
  local module <close> = core.emulator(model.name)
  local self = { model = model, baud = model.baud, events = events, on_file = on_file }
  self.cells = not model.capabilities.graphics and cell_dots(model) or nil
  self.has_keys = pcall(module.press_key, module, 0)
  self.picture = run.dots_of(module)
  self.film, self.samples, self.notes, self.time = {}, {}, {}, 0
  return setmetatable(self, Pane)
end

function Pane:stop_listening()
  if not self.listener then return end
  self.events:watch(self.listener)
  host.close(self.listener)
  os.remove(self.socket)
  self.listener = nil
end

function Pane:stop()
  self:stop_listening()
  if self.worker then self.worker:close() end
  if self.channel then
    self.events:watch(self.channel.fd)
    host.close(self.channel.fd)
  end
  self.worker, self.channel, self.asked_at, self.glimpse = nil, nil, nil, nil
end

---@param mistakes vfd.Place[]
function Pane:fail(mistakes)
  self:stop()
  self.mistakes = mistakes
  self.picture = self.last_good or self.picture
  self.samples = {}
end

---@param list {time: number}[]
---@param oldest number the first entry that is kept is the one in force at this time
local function forget_before(list, oldest)
  while list[2] and list[2].time <= oldest do
    table.remove(list, 1)
  end
end

---@param picture vfd.Dots
function Pane:take_picture(picture)
  self.glimpse, self.mistakes = nil, nil
  if self.film[1] and picture.dots == self.picture.dots and picture.percent == self.picture.percent then return end
  self.picture = picture
  table.insert(self.film, { picture = picture, time = self.time })
end

--- For how many seconds the run has been on its way to the time that it was allowed.
---@return number
function Pane:delay()
  return self.asked_at and self.events:now() - self.asked_at or 0
end

---@param frame {picture: vfd.Dots, link: table?, progress: table?}
function Pane:take_frame(frame)
  self:take_picture(frame.picture)
  if frame.link then
    frame.link.time = self.time
    table.insert(self.samples, frame.link)
  end
  forget_before(self.film, self.time - FILM_SECONDS)
  forget_before(self.samples, self.time - LOAD_SECONDS)
  if self.time > PROVING_SECONDS then self.last_good = nil end
  self.outline = self.coming_outline
  self.progress = frame.progress
  self.slide = frame.progress and frame.progress.slide or self.slide
  self.asked_at = nil
  for _, order in ipairs(self.held_orders) do
    self.channel:send(order)
  end
  self.held_orders = {}
end

---@param note vfd.Place
function Pane:take_note(note)
  table.insert(self.notes, note)
  if #self.notes > MOST_NOTES then table.remove(self.notes, 1) end
end

function Pane:read()
  local messages = self.channel:receive()
  if not messages then return self:fail { { text = "the process that played the file has died" } } end
  for _, message in ipairs(messages) do
    local kind, value = message.kind, message.value
    if kind == "frame" then self:take_frame(value) end
    if kind == "glimpse" then self.glimpse = value end
    if kind == "note" then self:take_note(value) end
    if kind == "outline" then self.coming_outline = value end
    if kind == "file" then self.on_file(value) end
    if kind == "mistakes" then self:fail(value) end
  end
end

function Pane:accept()
  local fd = host.accept(self.listener)
  if not fd then return end
  self:stop_listening()
  self.channel = channel.new(fd)
  self.events:watch(fd, function() self:read() end)
end

--- A worker inherits no descriptor, so it calls back on a socket that only this user can open.
---@return string
function Pane:listen()
  local reserved = os.tmpname()
  local path = reserved .. ".socket"
  local listener, reason = host.listen(path)
  os.remove(reserved)
  if not listener then errors.fail("io", "cannot listen at %s: %s", path, reason) end
  self.listener, self.socket = listener, path
  self.events:watch(listener, function() self:accept() end)
  return path
end

--- Plays from the start. What is shown stays until the new run has reported.
---@param plan vfd.RunPlan
function Pane:start(plan)
  self:stop()
  if not self.mistakes and self.film[1] then self.last_good = self.picture end
  self.film, self.samples, self.notes, self.held_orders = {}, {}, {}, {}
  self.coming_outline = nil
  self.slide = plan.slide
  self.time = 0
  self.asked_at = self.events:now()
  local path = self:listen()
  self.worker = core.worker(function()
    play(plan, channel.new(assert(host.connect(path))))
    return ""
  end, LIFETIME)
end

--- A run reads only between frames, so an order is held until then.
---@param order table
function Pane:order(order)
  if self.asked_at then
    table.insert(self.held_orders, order)
  elseif self.channel then
    self.channel:send(order)
  end
end

--- Lets the run go on to a time, unless it has yet to reach the last.
---@param time number
function Pane:allow(time)
  if self.asked_at or not self.channel then return end
  self.time = time
  self.asked_at = self.events:now()
  self.channel:send { name = "allow", time = time }
end

--- The share of the last second for which the link was in use, the bytes sent, and the seconds still queued.
---@return {load: number, bytes: integer, backlog: number}?
function Pane:link()
  local first, last = self.samples[1], self.samples[#self.samples]
  if not first then return nil end
  local load = last.time > first.time and (last.busy - first.busy) / (last.time - first.time) or 0
  return { load = math.min(load, 1), bytes = last.bytes, backlog = last.backlog }
end

--- The same as a module's, for saving pictures.
---@param picture vfd.Dots
---@return {screen: fun(): vfd.Canvas, glass: fun(): integer}
function pane.as_module(picture)
  return {
    screen = function() return core.canvas(picture.width, picture.height, picture.dots) end,
    glass = function() return picture.percent end,
  }
end

--- Each picture of the last half minute, and for how long it held.
---@return {picture: vfd.Dots, seconds: number}[]
function Pane:recent()
  local shots = {}
  for i, shot in ipairs(self.mistakes and {} or self.film) do
    local ended = self.film[i + 1] and self.film[i + 1].time or self.time
    shots[i] = { picture = shot.picture, seconds = ended - math.max(shot.time, self.time - FILM_SECONDS) }
  end
  return shots
end

return pane
