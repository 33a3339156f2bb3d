-- vfdlua render.
local core = require "vfd.core"
local tables = require "vfd.support.tables"
local render = require "vfd.bringup.render"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"
local picture_file = require "vfd.cli.options.picture"
local times = require "vfd.cli.options.times"

--- The model, which must have the link's settings.
---@param given vfd.Given
---@param own? string the model that a program names
---@return vfd.Model
local function model_of(given, own)
  local model = connect.model(given, own)
  connect.check_link(given, model)
  return model
end

---@type vfd.Main
return function(given)
  if not given.output then options.misuse("render needs -o OUT") end
  if (given.baud or given.parity) and not given.wire then options.misuse("--baud and --parity need --wire") end
  local file = picture_file(given.output, given)
  render.to_file({
    path = given[1],
    args = tables.slice(given, 2),
    bytes = core.read_file(given[1]),
    span = times.span(given["for"]),
    slot = given.slot,
    encoding = given.encoding,
    plain = given.plain,
    strict = given.strict,
    assume = given.assume,
    link = given.wire and { baud = given.baud, parity = given.parity, assume = given.assume },
    form = { hex = given.hex, binary = given.binary, hid = given.hid, midstream = given.midstream },
    model = function() return model_of(given) end,
    open = function(own) return connect.to(given, model_of(given, own), "emu", "virtual") end,
    start = function() return times.moment(given.at) end,
  }, file)
end
