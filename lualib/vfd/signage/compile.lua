-- Plays a playlist once through into the compiler's recording display.
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local player = require "vfd.signage.player"
local playlist = require "vfd.signage.playlist"
local sender = require "vfd.signage.sender"

---@type vfd.Playlists
local compile = { is_text = playlist.is_text, is_spec = playlist.is_spec }

--- Why a slide needs a host, if it does.
---@param slide vfd.Slide
---@return string?
local function host_need(slide)
  local condition = slide.when and slide.when[1].value
  if condition then return ("when depends on the live value {%s}"):format(condition) end
  if slide.when then return "when needs the time of day" end
  if slide.clock then return "clock needs the time of day" end
  if slide.live then return ("{%s} is a live value"):format(slide.live) end
  for _, zone in ipairs(slide.zones or {}) do
    local need = host_need(zone)
    if need then return need end
  end
end

---@param list vfd.Playlist
---@param name string
local function check_standalone(list, name)
  local needs = {}
  local dimming = list.brightness and list.brightness[1]
  for _, slide in ipairs(list.slides) do
    local need = host_need(slide)
    if need then needs[#needs + 1] = slide.label .. ": " .. need end
  end
  local level = dimming and (dimming.value or type(dimming.percent) == "string" and dimming.percent)
  if level then
    needs[#needs + 1] = ("brightness depends on the live value {%s}"):format(level)
  elseif dimming and (list.brightness[2] or #tables.keys(dimming.written) > 1) then
    needs[#needs + 1] = "brightness by schedule needs the time of day"
  end
  if list.off then needs[#needs + 1] = "off needs the time of day" end
  if #needs > 0 then
    local ending = ", which a module cannot have without a host"
    errors.raise_at(name, "compile", "%s%s", table.concat(needs, ending .. "\n" .. name .. ": "), ending)
  end
end

---@param path string
---@param spec table? what the file returned
---@param display table
---@param recording vfd.Recording
---@param options vfd.CompileOptions
function compile.record(path, spec, display, recording, options)
  local list = playlist.from(spec, path, { encoding = options.encoding, needs_files = true })
  check_standalone(list, recording.name)
  list.values = {}
  list.drift = nil
  local sign = player.new(list, models.by_name[display.model], {
    once = true,
    frames_only = true,
    rotate = options.rotate,
    plain = options.plain,
    strict = options.strict,
    log = function(message)
      if not message:find("has no alt text$") then
        errors.raise_at(recording.name, "compile", "%s", (message:gsub(" is skipped", "", 1)))
      end
      recording.warn(nil, message)
    end,
  })
  if list.brightness then display:brightness(list.brightness[1].percent) end
    local pictures = sender.new(display, sign)
  local now = 0

  while true do
    -- The wall clock stands still, so that no wake-up on the minute splits a banner's even steps.
    local wake = sign:step(now, 0)
    if sign.finished then return end
    if sign.wanted.native then wake = sign.current.finish end
    local label = sign.current.slide.label
    recording.where = recording.name .. ": " .. label
    local ok, err = pcall(function() pictures:hold(wake - now) end)
    if not ok then errors.raise_at(recording.name, "compile", "%s: %s", label, err.message) end
    now = wake
  end
end

return compile
