-- vfdlua preview.
local console = require "vfd.support.console"
local environment = require "vfd.support.environment"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local loop = require "vfd.live.loop"
local server = require "vfd.preview.server"
local session = require "vfd.preview.session"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"
local times = require "vfd.cli.options.times"

local HIGHEST_PORT = 65535

---@param given vfd.Given
---@return integer
local function port_of(given)
  local port = math.tointeger(given.port or 0)
  if port and port >= 0 and port <= HIGHEST_PORT then return port end
  options.misuse("--port must be a whole number from 0 to %d, got %s", HIGHEST_PORT, given.port)
end

--- The model that is asked for, if one is. Some model that is shown must have the link's settings.
---@param given vfd.Given
---@return vfd.Model?
local function model_of(given)
  local model = (given.model or environment.variable("VFD_MODEL")) and connect.model(given)
  local able = models.where(function(other) return (pcall(connect.check_link, given, other)) end)
  connect.check_link(given, model or able[1] or models.list[1])
  return model
end

--- A date and time from the page, where there is no --at to blame.
---@param text string
---@return integer
local function moment(text)
  local ok, result = pcall(times.moment, text)
  if not ok then errors.fail("argument", "%s", (errors.text(result):gsub("%-%-at", "the time"))) end
  return result
end

---@type vfd.Main
return function(given, library)
  if given[1] == "-" then options.misuse("preview needs a file that it can watch, not standard input") end
  local settings = {
    path = given[1],
    args = tables.slice(given, 2),
    form = { hex = given.hex, binary = given.binary, hid = given.hid, midstream = given.midstream },
    encoding = given.encoding,
    drawing = {},
    library = library,
    model = model_of(given),
    baud = math.tointeger(given.baud),
    parity = given.parity,
    at = given.at and times.moment(given.at),
    moment = moment,
  }
  for name in options.drawing:gmatch("%S+") do
    settings.drawing[name] = given[name]
  end
  local listening <close> = server.listen(port_of(given))
  local previewed <close> = session.new(settings, loop.new())
  console.write(listening.url, "\n")
  console.note("open that address in a browser; Ctrl-C ends the preview")
  listening:serve(previewed)
end
