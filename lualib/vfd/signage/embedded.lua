-- vfd.player: the signage engine inside an application, which keeps its own loop and its own display.
local core = require "vfd.core"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local words = require "vfd.support.words"
local output = require "vfd.signage.output"
local player = require "vfd.signage.player"
local playlist = require "vfd.signage.playlist"

---@class vfd.EmbeddedPlayer
---@field display vfd.Display
---@field player vfd.Player
---@field output vfd.Output
---@field origin number the display's time when it was made
---@field real_origin number and the computer's
local Embedded = { __name = "vfd.player" }
Embedded.__index = Embedded

local embedded = {}

---@param display any
---@return boolean
local function is_display(display)
  return type(display) == "userdata" and pcall(function() return assert(display.model and display.show) end)
end

--- A table's paths are relative to the working directory.
---@param source any
---@return vfd.Playlist
local function read(source)
  if type(source) == "string" then return playlist.load(source, {}) end
  if playlist.is_spec(source) then return playlist.from(source, "playlist", {}) end
  errors.raise("argument", "player: playlist must be a table of slides or a file's path, got %s", words.show(source))
end

---@param display vfd.Display
---@param source table|string
---@param options? {log: function?, plain: boolean?}
---@return vfd.EmbeddedPlayer
function embedded.new(display, source, options)
  if not is_display(display) then
    errors.raise("argument", "player: display must be one that vfd.open gave, got %s", words.show(display))
  end
  options = errors.check_options("player", options, { log = "function", plain = "boolean" })
  local list = read(source)
  local settings = { log = options.log or console.note, plain = options.plain }
  settings.rotate = display.rotate
  settings.strict = display.strict
  local self = { display = display, origin = display:time(), real_origin = core.now() }
  self.player = player.new(list, models.by_name[display.model], settings)
  self.player.values:run_apart(0)
  self.output = output.to(display, self.player)
  -- Brightness and power stay the application's, unless the playlist sets them.
  if not list.brightness then self.output.sent.percent = 100 end
  if not list.off then self.output.sent.on = true end
  return setmetatable(self, Embedded)
end

---@param self vfd.EmbeddedPlayer
---@return number
local function now(self)
  return self.display:time() - self.origin
end

---@param name string
---@param value string|number|nil nil gives the name its default again
---@return self
function Embedded:set(name, value)
  if value ~= nil and type(value) ~= "string" and type(value) ~= "number" then
    errors.raise("argument", "set: value must be a string, a number or nil, got %s", words.show(value))
  end
  local ok, refusal = self.player.values:set(name, value and tostring(value), now(self))
  if not ok then errors.raise("argument", "set: %s", refusal) end
  return self
end

---@param text string
---@param options? {seconds: number?, priority: integer?}
---@return self
function Embedded:alert(text, options)
  if type(text) ~= "string" then errors.raise("argument", "alert: text must be a string, got %s", words.show(text)) end
  options = errors.check_options("alert", options, { seconds = "number", priority = "number" })
  local ok, refusal = self.player.alerts:add(text, options.seconds, options.priority)
  if not ok then errors.raise("argument", "alert: %s", refusal) end
  return self
end

--- Draws what is due, and returns the seconds until it is next due.
---@return number
function Embedded:step()
  local time = now(self)
  local gained = time - (core.now() - self.real_origin) -- by a virtual clock; by a real one, nothing
  local wake = self.player:step(time, core.wall_time() + gained, self.output:backlog())
  wake = math.min(wake, self.output:send(time))
  return math.max(wake - now(self), 0)
end

return embedded
