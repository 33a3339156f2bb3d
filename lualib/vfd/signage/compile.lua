-- Plays a playlist once through into the compiler's recording display.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local modules = require "vfd.modules"
local hostless = require "vfd.signage.hostless"
local locale = require "vfd.signage.locale"
local player = require "vfd.signage.player"
local playlist = require "vfd.signage.playlist"
local sender = require "vfd.signage.sender"
local steps = require "vfd.signage.steps"

---@type vfd.Playlists
local compile = { is_text = playlist.is_text, is_spec = playlist.is_spec }

--- Why a slide needs a host, if it does.
---@param model vfd.Model
---@param slide vfd.Slide
---@return string?
local function host_need(model, slide)
  local condition = slide.when and slide.when[1].value
  if condition then return ("when depends on the live value {%s}"):format(condition) end
  if slide.when then return "when needs the time of day" end
  if slide.live then return ("{%s} is a live value"):format(slide.live) end
  if slide.clock then return hostless.clock_need(model, slide) end
  for _, zone in ipairs(slide.zones or {}) do
    local need = host_need(model, zone)
    if need then return need end
  end
end

---@param model vfd.Model
---@param list vfd.Playlist
---@param name string
local function check_standalone(model, list, name)
  local needs = {}
  local dimming = list.brightness and list.brightness[1]
  for _, slide in ipairs(list.slides) do
    local need = host_need(model, slide)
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

--- Warns of what the module's own font and clock will show otherwise than it was written.
---@param model vfd.Model
---@param list vfd.Playlist
---@param warn fun(message: string)
local function watch_spelling(model, list, warn)
  local told = {}
  ---@param label string
  ---@param text string
  local function check(label, text)
    if told[label] then return end
    local strict <close> = core.open(model.name, "emu", { clock = "virtual", strict = true })
    local is_whole, fault = pcall(strict.measure_label, strict, text, { size = model.height })
    told[label] = not is_whole
    local reason = not is_whole and fault.message:gsub("^measure_label: ", "")
    if reason then warn(('%s: font "rom" shows a stand-in (%s): use another font'):format(label, reason)) end
  end
  for _, slide in ipairs(list.slides) do
    for _, part in ipairs(slide.zones or { slide }) do
      if part.font == "rom" then part.on_text = function(text) check(slide.label, text) end end
      local language = part.clock and part.clock:find("%%a") and part.locale
      if language and language:date("%a", 0) ~= locale.plain:date("%a", 0) then
        warn(slide.label .. ": the module's own clock names days in English")
      end
    end
  end
end

--- When to take the next frame. What else changes beside a marquee waits for its next step, so that those stay even.
---@param sign vfd.Player
---@param wake number as the player has it
---@return number
local function next_frame(sign, wake)
  local shown = sign.current
  if sign.wanted.native then return shown.finish end
  local step = hostless.step_of(shown)
  if not step then return wake end
  local due = shown.start + select(2, steps.at(sign.now - shown.start, 1 / step))
  return shown.finish > sign.now + steps.epsilon and math.min(due, shown.finish) or due
end

--- A module whose macros cannot wait can still hold a playlist that is one picture.
---@param sign vfd.Player
---@param wake number
---@return boolean
local function needs_no_wait(sign, wake)
  local model = sign.stage.model
  if not model.capabilities.macros or modules.storage_field(model, "wait_command") then return false end
  return #sign.playlist.slides == 1 and sign.now == 0 and wake >= sign.current.finish - steps.epsilon
end

--- Records the player's picture until `wake`. Returns the sender for the next one.
---@param sign vfd.Player
---@param pictures vfd.Sender
---@param wake number
---@return vfd.Sender
local function record_frame(sign, pictures, wake)
  local display, clock = pictures.display, hostless.clock_of(sign.stage.model, sign.current)
  if clock then
    sender.new(display, sign):show(sign.wanted.picture)
    hostless.show_clock(sign, display, clock)
    display:wait(wake - sign.now)
    return sender.new(display, sign)
  elseif needs_no_wait(sign, wake) then
    pictures:show(sign.wanted.picture)
  else
    pictures:hold(wake - sign.now)
  end
  return pictures
end

---@param path string
---@param spec table? what the file returned
---@param display table
---@param recording vfd.Recording
---@param options vfd.CompileOptions
function compile.record(path, spec, display, recording, options)
  local list = playlist.from(spec, path, { encoding = options.encoding, needs_files = true })
  local model = models.by_name[display.model]
  check_standalone(model, list, recording.name)
  watch_spelling(model, list, function(message) recording.warn(nil, message) end)
  list.values = {}
  list.drift = nil
  local sign = player.new(list, model, {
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
  hostless.adapt(sign)
  if list.font ~= "rom" then recording.advice = 'with font = "rom", a letter takes one byte' end
  if list.brightness then display:brightness(list.brightness[1].percent) end
  local pictures, now = sender.new(display, sign), 0
  while true do
    -- The wall clock stands still, so that no wake-up on the minute splits a banner's even steps.
    local wake = sign:step(now, 0)
    if sign.finished then return end
    local label = sign.current.slide.label
    recording.where = recording.name .. ": " .. label
    now = next_frame(sign, wake)
    local ok, result = pcall(record_frame, sign, pictures, now)
    if not ok then errors.raise_at(recording.name, "compile", "%s: %s", label, result.message or result) end
    pictures = result
  end
end

return compile
