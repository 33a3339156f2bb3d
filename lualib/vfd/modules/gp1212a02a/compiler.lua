-- The GP1212A02A's back end: one macro, with its images and banners linked into flash.
local core = require "vfd.core"
local body = require "vfd.support.body"
local errors = require "vfd.support.errors"
local check = require "vfd.modules.gp1212a02a.check"
local macro = require "vfd.modules.gp1212a02a.macro"
local timeline = require "vfd.modules.gp1212a02a.timeline"
local undo_settings = require "vfd.modules.gp1212a02a.undo"

local backend = {}

local MACRO_BYTES = macro.most_bytes
local LONGEST_WAIT = macro.longest_wait_ms

-- A build that is this far over can never be made to fit, and enough is known of what costs most.
local HOPELESS_BYTES = 64 * MACRO_BYTES

-- A still pass that is longer than this, in ms, would fill the macro with its short waits.
local LONGEST_STILL = 600000

-- Said of a picture's uses, this makes storing it always look cheaper than sending it.
local MANY_USES = 1000

---@class vfd.Attempt one way to build the macro
---@field banners? boolean let the module scroll what moves evenly
---@field undo? boolean start by putting settings back
---@field clear? boolean start by clearing the screen
---@field all_in_flash? boolean store even the pictures that are shown once

---@class vfd.Build
---@field out vfd.Body
---@field flash table<integer, string>
---@field refused integer bytes of images that found no room in flash
---@field events vfd.Event[]
---@field length integer milliseconds

--- The frames that stay on the glass for any time, and how often each picture is among them.
---@param events vfd.Event[]
---@return table<vfd.Event, boolean> seen
---@return table<string, integer> uses
local function frames_seen(events)
  local seen, uses, covered_at = {}, {}, nil
  for i = #events, 1, -1 do
    local event = events[i]
    local at = event.ends_banner or event.at
    if event.name == "show" and (event.ends_banner or not event.scrolled) then
      seen[event] = at ~= covered_at
      local picture = event.args[1]
      if seen[event] then uses[picture] = (uses[picture] or 0) + 1 end
      covered_at = at
    end
  end
  return seen, uses
end

--- False if there is no room for the banner.
---@param display vfd.Display
---@param banner vfd.Banner
---@return boolean
local function start_banner(display, banner)
  local sector, address = core.place_in_flash(display, banner.strip)
  if not sector then return false end
  local box = banner.box
  local columns = #banner.strip * 8 // box.h
  display:scrollbox_define(box.x, box.y, box.w, box.h)
  display:scroll_bmp_flash(sector, address, box.h, columns):scroll_start("bmp", 1, banner.ms, 0)
  return true
end

--- How long a pass of a boot macro lasts, if it does all its drawing at once. One picture can be drawn again unseen,
--- but anything else may flicker or start over.
---@param events vfd.Event[]
---@param length integer the script's own
---@param attempt vfd.Attempt
---@return integer ms
local function still_length(events, length, attempt)
  if length > 0 then return length end
  local is_one_picture = #events == 1 and events[1].name == "show" and not attempt.clear
  return is_one_picture and macro.short_wait_ms or LONGEST_WAIT
end

---@param model vfd.Model
---@param recording vfd.Recording
---@param options vfd.CompileOptions
---@param attempt vfd.Attempt
---@return vfd.Build?
local function build_macro(model, recording, options, attempt)
  local optimise = options.optimise ~= false
  local sectors = options.plain and {} or options.sectors or macro.sectors
  local out = body.new(model, options, { in_macro = true, fresh = options.boot })
  local events, length = timeline.make(recording.ops, attempt.banners)
  local build = { out = out, flash = {}, refused = 0, events = events, length = length }
  local now = 0
  local display = out.display
  local seen, uses = frames_seen(events)
  local is_still = options.boot and (#events == 0 or events[#events].at == 0) and length <= LONGEST_STILL
  local longest_wait = is_still and macro.short_wait_ms or LONGEST_WAIT
  ---@param time integer
  local function wait_until(time)
    while now < time do
      local ms = math.min(time - now, longest_wait)
      out:add(core.encode(model.name, "macro_wait", ms / 1000))
      display:wait(ms / 1000)
      now = now + ms
    end
  end

  core.allow_flash(display, sectors, not optimise)
  if attempt.undo then undo_settings(display, events) end
  if attempt.clear then display:clear() end
  for _, event in ipairs(events) do
    if event.ends_banner or not event.scrolled then wait_until(event.ends_banner or event.at) end
    out.where = event.where
    if event.ends_banner then display:scroll_stop() end
    if event.name ~= "show" then
      out:replay(event)
    elseif seen[event] then
      core.expect_uses(display, attempt.all_in_flash and MANY_USES or uses[event.args[1]])
      out:replay(event)
    end
    if event.banner and not start_banner(display, event.banner) then return nil end
    out.where = event.wait_where or event.where
    if out.size > HOPELESS_BYTES then return build end
  end
  if is_still then build.length = still_length(events, length, attempt) end
  wait_until(build.length)
  build.flash, build.refused = core.flash_contents(display)
  return build
end

---@param build vfd.Build
---@return integer
local function size_of(build)
  local size = build.out.size
  for _, bytes in pairs(build.flash) do
    size = size + #bytes
  end
  return size
end

--- The smallest build that fits, with the given start. Banners are dropped if flash has no room for them. A macro
--- that is too large is tried with every picture in flash, and one that fits is tried after a clear.
---@param model vfd.Model
---@param recording vfd.Recording
---@param options vfd.CompileOptions
---@param attempt vfd.Attempt
---@return vfd.Build
local function fitting_build(model, recording, options, attempt)
  local optimise = options.optimise ~= false
  attempt.banners = optimise and not options.plain
  local build = build_macro(model, recording, options, attempt)
  if not build then
    attempt.banners = false
    build = build_macro(model, recording, options, attempt)
  end
  if optimise and build.out.size > MACRO_BYTES then
    attempt.all_in_flash = true
    local other = build_macro(model, recording, options, attempt)
    if other and other.out.size < build.out.size then build = other end
  elseif optimise and not options.boot and recording.ops[1].name == "show" then
    -- Clearing tears the picture, which matters in a loop but not once.
    attempt.clear = true
    local other = build_macro(model, recording, options, attempt)
    if other and size_of(other) < size_of(build) then build = other end
  end
  if build.out.size > MACRO_BYTES then
    local advice = build.refused > 0 and ", and the flash sectors that it may use are full" or ""
    body.too_large({ build.out }, "the macro is", MACRO_BYTES, advice)
  end
  return build
end

---@param build vfd.Build
---@param recording vfd.Recording
local function warn_of_unseen_end(build, recording)
  local last = build.events[#build.events]
  if not last or last.wait_where or last.at ~= build.length then return end
  if last.name == "text" or last.name == "show" then
    recording.warn(last.where, "this is never seen, since the macro starts again at once: wait after it")
  end
end

--- A boot macro whose second pass looks wrong is built again, with more to put things back at its start.
---@param model vfd.Model
---@param recording vfd.Recording
---@param options vfd.CompileOptions
---@param stored vfd.Program
function backend.compile(model, recording, options, stored)
  if #recording.ops == 0 then errors.raise_at(recording.name, "compile", "the script draws nothing") end
  local difference, pass
  for _, attempt in ipairs { {}, { undo = true }, { undo = true, clear = true } } do
    local build = fitting_build(model, recording, options, attempt)
    check.power(build, options.boot and 2 or 1)
    stored.macros[options.boot and macro.boot_slot or macro.once_slot] = build.out:bytes()
    stored.flash = build.flash
    difference, pass = check.first_difference(stored, options, build)
    if pass == 1 then body.mismatch(difference.where, ("at %.2f s"):format(difference.at / 1000)) end
    if not difference then
      if options.boot then warn_of_unseen_end(build, recording) end
      build.out:list(stored)
      return
    end
  end
  local fault = "at %.1f s the second pass would not look like the first, because it meets Data memory, glyphs or "
    .. "boxes that the first pass changed: set those up at the start"
  errors.raise_at(difference.where, "compile", fault, difference.at / 1000)
end

return backend
