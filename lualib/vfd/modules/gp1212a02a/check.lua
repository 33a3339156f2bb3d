-- Checks a GP1212A02A macro that has been built: against the tube's limits, and against its script.
local core = require "vfd.core"
local body = require "vfd.support.body"
local calls = require "vfd.support.calls"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local readings = require "vfd.support.readings"
local macro = require "vfd.modules.gp1212a02a.macro"

local check = {}

local POWER_INTERVAL = 10000 -- ms
local MIXES = 1 -- of readings, besides each one alone

--- The tube needs 10 s between power changes, also from the end of a boot macro round to its start.
---@param build vfd.Build
---@param passes integer
function check.power(build, passes)
  local entries = build.out:entries()
  local now = 0
  local on, changed_at, where = true, -POWER_INTERVAL, nil
  for pass = 1, passes do
    for _, entry in ipairs(entries) do
      now = now + macro.wait_of(entry)
      if entry.name == "power" and entry.args[1] ~= on then
        where = entry.where or where
        if now - changed_at < POWER_INTERVAL then
          local gap = ("%.1f s apart%s"):format((now - changed_at) / 1000, pass > 1 and ", across the loop" or "")
          errors.raise_at(where, "compile", "power: changes must be at least 10 s apart, but these are %s", gap)
        end
        on = entry.args[1]
        changed_at = now
      end
    end
  end
end

--- What the script shows just after each of its moments and just before the next.
---@param model vfd.Model
---@param options vfd.CompileOptions
---@param build vfd.Build
---@return {at: integer, look: string, where: string?}[]
local function script_screens(model, options, build)
  local live <close> = calls.display(model, options)
  local screens, now, where = {}, 0, nil
  ---@param time integer
  local function look_until(time)
    screens[#screens + 1] = { at = now, look = body.look(live), where = where }
    if time > now then
      live:wait((time - 1 - now) / 1000)
      screens[#screens + 1] = { at = time - 1, look = body.look(live), where = where }
      now = time
      live:wait(0.001)
    end
  end
  live:listen("tap", nil)
  for _, event in ipairs(build.events) do
    if event.at > now then look_until(event.at) end
    calls.replay(live, event)
    where = event.where
  end
  if build.length > now then look_until(build.length) end
  if not options.boot then look_until(now) end
  return screens
end

--- The first screen at which the program differs from the script under `options.assume`, and in which pass.
---@param stored vfd.Program
---@param options vfd.CompileOptions
---@param build vfd.Build
---@param screens table[] the script's
---@return table?
---@return integer?
local function difference_under(stored, options, build, screens)
  local passes = options.boot and 2 or 1
  local module <close> = core.emulator(stored.model, { assume = options.assume })
  for _, step in ipairs(stored:steps()) do
    module:feed(step.bytes)
  end
  module:feed(core.encode(stored.model, passes > 1 and "reset" or "macro_start"))
  local now = 0
  for pass = 1, passes do
    for _, screen in ipairs(screens) do
      local at = (pass - 1) * build.length + screen.at
      module:wait((at - now) / 1000)
      if body.look(module) ~= screen.look then return screen, pass end
      now = at
    end
  end
end

--- The same under any reading that a module may follow. If the script's own look depends on a reading, as when it
--- mixes boxes by native commands, the program must still do as the script does.
---@param stored vfd.Program
---@param options vfd.CompileOptions
---@param build vfd.Build
---@return table?
---@return integer?
function check.first_difference(stored, options, build)
  local only_shows = true
  for _, event in ipairs(build.events) do
    if event.name ~= "show" then only_shows = false end
  end
  local screens
  for _, assume in ipairs(readings.possible(stored.model, options.assume, MIXES)) do
    local settled = setmetatable({ assume = assume }, { __index = options })
    screens = only_shows and screens or script_screens(models.by_name[stored.model], settled, build)
    local screen, pass = difference_under(stored, settled, build, screens)
    if screen then return screen, pass end
  end
end

return check
