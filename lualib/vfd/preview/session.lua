-- A file being previewed: its panes, the one clock that they follow, and what the page is told.
local core = require "vfd.core"
local host = require "vfd.host"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local program = require "vfd.programs.program"
local render = require "vfd.bringup.render"
local board = require "vfd.preview.board"
local pane = require "vfd.preview.pane"
local run = require "vfd.preview.run"

---@class vfd.PreviewSettings
---@field path string
---@field args string[]
---@field form table what is known of a capture
---@field encoding? string
---@field drawing table
---@field library vfd
---@field model? vfd.Model without one, all are shown that can play the file
---@field baud? integer
---@field parity? string
---@field at? integer the time of day to start at
---@field moment fun(text: string): integer reads a date and time, or raises

---@class vfd.Hurry the clock goes as fast as it can, unseen
---@field limit number the time at which it gives up
---@field is_done fun(): boolean
---@field leaps? boolean over the time that the link needs

---@class vfd.Session
---@field settings vfd.PreviewSettings
---@field events vfd.Loop
---@field board vfd.Board
---@field panes table<string, vfd.Pane> by model
---@field shown vfd.Pane[]
---@field stamps table<string, integer|false> the files that are watched
---@field values table<string, string> those typed on the page
---@field kind string
---@field time number seconds into the run
---@field start number the time of day at which it began
---@field at? integer the one that was chosen; without it, each run begins now
---@field paused? boolean
---@field flash? boolean
---@field hurry? vfd.Hurry
local Session = {}
Session.__index = Session

local session = {}

local LOOK_SECONDS = 0.03 -- between looks at the files
local STATUS_SECONDS = 0.1 -- between reports of what changes all the time
local PATIENCE = 0.5 -- seconds that the clock waits for one slow pane, while others could go on
local GLIMPSE_SECONDS = 0.1 -- after which a script is taken to be blocked
local BUSY_SECONDS = 1.5 -- after which the page says that a pane is working
local LONGEST_TICK = 1 -- seconds; more than this is lost, as after a suspend
local LONGEST_ARRIVAL = 3 -- seconds that are skipped for a picture to arrive
local LONGEST_STEP = 60 -- seconds in which a step looks for a change
local STILL_SECONDS = 0.2 -- a picture that holds for this long has settled

local HEX = {}
for byte = 0, 255 do
  HEX[string.char(byte)] = ("%02x"):format(byte)
end

---@param path string
---@return integer|false
local function stamp_of(path)
  local info = host.stat(path)
  return info ~= nil and info.stamp
end

--- The models to show at first. A program or a capture suits only one.
---@param settings vfd.PreviewSettings
---@return vfd.Model[]
local function first_models(settings)
  local bytes = core.read_file(files.regular(settings.path))
  local kind = render.kind(settings.path, bytes, settings.form)
  if settings.model then return { settings.model } end
  if kind == "source" then return models.list end
  local is_program, stored = pcall(program.parse, bytes, settings.path)
  return { is_program and models.by_name[stored.model] or models.list[1] }
end

---@param settings vfd.PreviewSettings
---@param events vfd.Loop
---@return vfd.Session
function session.new(settings, events)
  local self = { settings = settings, events = events, board = board.new(), panes = {}, shown = {}, values = {} }
  self.at, self.posted, self.look_at, self.status_at = settings.at, {}, 0, 0
  local function watch(path) self.stamps[path] = self.stamps[path] or stamp_of(path) end
  for _, model in ipairs(models.list) do
    self.panes[model.name] = pane.new(model, events, watch)
    if tables.holds(model.bauds, settings.baud) then self.panes[model.name].baud = settings.baud end
  end
  setmetatable(self, Session):show(first_models(settings))
  return self
end

function Session:__close()
  for _, each in ipairs(self.shown) do
    each:stop()
  end
end

---@param list vfd.Model[]
function Session:show(list)
  self:__close()
  self.shown = {}
  for i, model in ipairs(list) do
    self.shown[i] = self.panes[model.name]
  end
  self:reload()
end

---@param each vfd.Pane
---@param slide? integer
---@return vfd.RunPlan
function Session:plan(each, slide)
  local plan = { kind = self.kind, model = each.model.name, start = self.start, slide = slide, values = self.values }
  for _, name in ipairs { "path", "args", "form", "encoding", "drawing", "library" } do
    plan[name] = self.settings[name]
  end
  plan.baud = each.baud
  plan.parity = tables.holds(each.model.parities, self.settings.parity) and self.settings.parity or nil
  plan.flash = self.flash and self.kind == "source"
  return plan
end

--- Plays from the start.
---@param keeps_slide? boolean a playlist starts at the slide that is up
function Session:restart(keeps_slide)
  local path = self.settings.path
  self.stamps = { [path] = stamp_of(path) }
  self.time, self.ticked_at, self.hurry = 0, self.events:now(), nil
  self.start = self.at or core.wall_time()
  local is_read, bytes = pcall(function() return core.read_file(files.regular(path)) end)
  if is_read then self.kind = render.kind(path, bytes, self.settings.form) end
  for _, each in ipairs(self.shown) do
    if is_read then
      each:start(self:plan(each, keeps_slide and each.slide or nil))
    else
      each.last_good = each.picture
      each:fail { { text = errors.text(bytes) } }
    end
  end
end

---@param test fun(each: vfd.Pane): any
---@return boolean
function Session:any(test)
  for _, each in ipairs(self.shown) do
    if test(each) then return true end
  end
  return false
end

---@param each vfd.Pane
---@return number
local function backlog_of(each)
  local link = each:link()
  return link and link.backlog or 0
end

--- Skips the time that a picture needs to arrive. While paused, it must also have come to rest.
function Session:skip_to_picture()
  local from, arrived = self.time, {}
  local function is_coming(each)
    if backlog_of(each) == 0 then arrived[each] = true end
    if not self.paused then return not arrived[each] end
    local changed_at = math.max(each.film[1] and each.film[#each.film].time or 0, from)
    return backlog_of(each) > 0 or self.time - changed_at < STILL_SECONDS
  end
  local function is_done() return not self:any(is_coming) end
  self.hurry = { limit = from + LONGEST_ARRIVAL, is_done = is_done, leaps = true }
end

--- Shows the file as it is now, at once and at the same slide.
function Session:reload()
  self:restart(true)
  self:skip_to_picture()
end

--- Goes on to the next change of a picture, and pauses there. A run that has only just started has no picture yet,
--- and its first is no change.
function Session:step()
  local before = {}
  for _, each in ipairs(self.shown) do
    before[each] = each.film[1] and each.picture
  end
  local function has_changed(each)
    before[each] = before[each] or (each.film[1] and each.film[1].picture)
    return before[each] and each.picture ~= before[each]
  end
  self.paused = true
  self.hurry = { limit = self.time + LONGEST_STEP, is_done = function() return self:any(has_changed) end }
end

--- Passes an order to each run. While paused, time goes on until its result can be seen.
---@param order table
---@param only? vfd.Pane
function Session:order(order, only)
  for _, each in ipairs(only and { only } or self.shown) do
    each:order(order)
  end
  if self.paused then self:skip_to_picture() end
end

--- An editor may write in several steps, so a file is read once it has been the same at two looks.
function Session:look_at_files()
  local seen = {}
  for path, stamp in pairs(self.stamps) do
    local now = stamp_of(path)
    if now ~= stamp then table.insert(seen, tostring(now)) end
  end
  local change = seen[1] and table.concat(seen, " ")
  if change and change == self.change then self:reload() end
  self.change = change
end

---@return number the seconds to go on by, which may be none
function Session:next_tick()
  local hurry, elapsed = self.hurry, self.events:now() - self.ticked_at
  if hurry and self.time < hurry.limit and not hurry.is_done() then
    local leap = run.slice
    for _, each in ipairs(hurry.leaps and self.shown or {}) do
      leap = math.max(leap, math.min(backlog_of(each), hurry.limit - self.time))
    end
    return leap
  end
  self.hurry = nil
  if hurry or self.paused then self.ticked_at = self.events:now() end
  return not (hurry or self.paused) and elapsed >= run.slice and math.min(elapsed, LONGEST_TICK) or 0
end

--- Moves the clock on, once the panes have caught up with it.
function Session:tick()
  local now = self.events:now()
  if self:any(function(each) return each.asked_at and each:delay() < PATIENCE end) then return end
  if not self:any(function(each) return each.channel and not each.asked_at end) then
    self.ticked_at = now
    self.hurry = self:any(function(each) return each.asked_at end) and self.hurry or nil
    return
  end
  local seconds = self:next_tick()
  if seconds == 0 then return end
  self.time, self.ticked_at = self.time + seconds, now
  for _, each in ipairs(self.shown) do
    each:allow(self.time)
  end
end

function Session:post_setup()
  local list = {}
  for i, model in ipairs(models.list) do
    local each = self.panes[model.name]
    list[i] = { name = model.name, part = models.short_part(model), bauds = model.bauds, baud = each.baud or false }
    list[i].keys = each.has_keys
    list[i].cells = each.cells and each.cells:gsub(".", HEX)
    list[i].shown = tables.holds(self.shown, each)
  end
  local setup = { file = self.settings.path, kind = self.kind, models = list, paused = self.paused, flash = self.flash }
  setup.typed = self.values
  setup.at = self.at and core.date("%Y-%m-%dT%H:%M:%S", self.at)
  self.board:post("setup", setup)
end

---@param each vfd.Pane
function Session:post_picture(each)
  local picture, name = each.picture, each.model.name
  if self.posted[name] == picture then return end
  self.posted[name] = picture
  local shown = { width = picture.width, height = picture.height, dots = picture.dots:gsub(".", HEX) }
  shown.percent = picture.percent
  self.board:post("picture " .. name, shown)
end

function Session:post_status()
  self:post_setup()
  for _, each in ipairs(self.shown) do
    for _, part in ipairs { "outline", "progress", "mistakes", "notes" } do
      self.board:post(part .. " " .. each.model.name, each[part])
    end
    self.board:post("link " .. each.model.name, each:link())
    self.board:post("busy " .. each.model.name, each:delay() > BUSY_SECONDS)
  end
  local wall = core.date("%a %Y-%m-%d %H:%M:%S", math.floor(self.start + self.time))
  self.board:post("clock", { time = self.time, wall = wall })
end

--- Does what is due, and returns when to call again.
---@return number
function Session:attend()
  local now = self.events:now()
  if now >= self.look_at then
    self.look_at = now + LOOK_SECONDS
    self:look_at_files()
  end
  self:tick()
  for _, each in ipairs(self.shown) do
    local is_blocked = each.glimpse and each:delay() > GLIMPSE_SECONDS
    if is_blocked then each:take_picture(each.glimpse) end
    if is_blocked or not self.hurry then self:post_picture(each) end
  end
  if now >= self.status_at then
    self.status_at = now + STATUS_SECONDS
    self:post_status()
  end
  local tick_at = self.ticked_at + run.slice
  return tick_at > now and math.min(tick_at, self.look_at) or self.look_at
end

return session
