-- The display methods that store programs in a module, and show stored images.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local modules = require "vfd.modules"
local program = require "vfd.programs.program"

local upload = {}

local OPTIONS = {
  run = "boolean",
  slot = "number",
  force = "boolean",
  verify = "boolean",
  lock = "boolean",
  since = "table string",
  progress = "function",
  notice = "function",
}

-- Each display's program, by its `native`, which a display and its twin have in common.
local programs = setmetatable({}, { __mode = "k" })

--- False if the link cannot carry replies.
---@param display vfd.Display
---@param storage vfd.Storage
---@return boolean
local function greet(display, storage)
  local ok, err = pcall(storage.greet, display)
  if errors.is(err, "timeout") and display:resync() then
    ok, err = pcall(storage.greet, display)
  end
  if not ok and err.code == "timeout" then
    local advice = "if those are right, it may be stuck inside a command: switch it off and on, and try again"
    errors.raise("timeout", "nothing was erased: %s; %s", err.message, advice)
  elseif not ok and err.code ~= "unsupported" then
    error(err, 0)
  end
  return ok
end

---@param display vfd.Display
---@param steps vfd.Step[]
---@param options table
---@return string? verdict from a step that checks
local function send(display, steps, options)
  local first = display:stats().bytes
  local total = 0
  for _, step in ipairs(steps) do
    total = total + #step.bytes
  end
  local report = options.progress and function(sent) options.progress(math.min(sent - first, total), total) end
  local before = display:listen("progress", report)
  local _ <close> = errors.finally(function() display:listen("progress", before) end)
  local verdict
  for _, step in ipairs(steps) do
    local args = step.takes_force and { options.force or false } or step.args
    display[step.name](display, table.unpack(args))
    verdict = step.check and step.check(display) or verdict
  end
  display:flush()
  return verdict
end

--- The steps, and after them those that lock the storage, if that is asked for.
---@param model string
---@param steps vfd.Step[]
---@param lock? boolean
---@return vfd.Step[]
function upload.with_lock(model, steps, lock)
  if not lock then return steps end
  local locking = program.storage(model).lock
  if not locking then
    errors.raise("unsupported", "the %s has no lock; %s one", model, models.who_has(modules.stores_with "lock"))
  end
  local all = tables.slice(steps, 1)
  for _, step in ipairs(locking()) do
    step.bytes = core.encode(model, step.name, table.unpack(step.args))
    table.insert(all, step)
  end
  return all
end

---@param display vfd.Display
---@param storage vfd.Storage
---@param steps vfd.Step[]
---@param options table
---@return string
local function send_and_verify(display, storage, steps, options)
  local answers = storage.greet and options.verify ~= false and greet(display, storage)
  if storage.notice and options.notice then options.notice(storage.notice) end
  local ok, result = pcall(send, display, steps, options)
  if not ok then
    if storage.abandon then pcall(storage.abandon, display) end
    error(result, 0)
  end
  if result then return result end
  if answers then return "verified: " .. storage.verify(display, steps) end
  local reason = options.verify == false and "verifying was turned off" or "this link cannot carry the module's replies"
  return "not verified: " .. (storage.unverified or reason)
end

--- Sends the steps, and returns a sentence on what could be verified.
---@param display vfd.Display
---@param steps vfd.Step[]
---@param options table
---@return string
local function carry_out(display, steps, options)
  local storage = program.storage(display.model)
  steps = upload.with_lock(display.model, steps, options.lock)
  if display:stats().interrupted and options.notice then
    options.notice("the last program to use the module was stopped inside a command, which is being ended first")
  end
  local verdict = send_and_verify(display, storage, steps, options)
  if storage.unlocked and not options.lock then return verdict .. "; " .. storage.unlocked end
  return verdict
end

--- Stores a program. All is checked before anything is erased.
---@param display vfd.Display
---@param stored vfd.Program|string
---@param options? table with the fields of OPTIONS
---@return vfd.Display display
---@return string verdict
function upload.upload(display, stored, options)
  options = errors.check_options("upload", options, OPTIONS)
  stored = program.given(display.model, stored, "upload", "program")
  local old = options.since and program.given(display.model, options.since, "upload", "since")
  if options.slot and not stored.macros[options.slot] then
    errors.raise("argument", "upload: the program has no slot %s", options.slot)
  end
  local verdict = carry_out(display, stored:steps(old), options)
  local storage = program.storage(display.model)
  local note = storage.prepare and storage.prepare(display, stored, options.run)
  programs[display.native] = stored
  if options.run then storage.run(display, stored, options.slot) end
  if note then verdict = verdict .. "; " .. note end
  return display, verdict
end

--- Clears the module's macros and stored images.
---@param display vfd.Display
---@param options? table as for upload
---@return vfd.Display display
---@return string verdict
function upload.erase(display, options)
  options = errors.check_options("erase", options, OPTIONS)
  programs[display.native] = nil
  return display, carry_out(display, program.erasing(display.model), options)
end

--- Says which program the module already holds, so that `image` knows its names.
---@param display vfd.Display
---@param stored vfd.Program|string
---@return vfd.Display
function upload.use(display, stored)
  programs[display.native] = program.given(display.model, stored, "use", "program")
  return display
end

--- Draws a stored image.
---@param display vfd.Display
---@param name string
---@param x? integer
---@param y? integer
---@return vfd.Display
function upload.image(display, name, x, y)
  local draw = modules.storage_field(models.by_name[display.model], "draw")
  local stored = programs[display.native]
  if not draw then
    local others = models.who_has(modules.stores_with "draw")
    errors.raise("unsupported", "image: the %s has no named images; %s them", display.model, others)
  elseif not stored then
    errors.raise("state", "image: call upload or use first, to say which program the module holds")
  elseif not stored.images[name] then
    errors.raise(
      "argument",
      "image: the program has no image %s%s",
      words.show(name),
      words.suggest(name, tables.keys(stored.images))
    )
  end
  draw(display, stored.images[name], x or 0, y or 0)
  return display
end

return upload
