-- An upload or an erase that someone is watching: its dry run, its progress and its verdict.
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local listing = require "vfd.support.listing"
local progress_bar = require "vfd.support.progress"
local pacing = require "vfd.programs.pacing"
local program = require "vfd.programs.program"
local upload = require "vfd.programs.upload"

local transfer = {}

--- Prints what would be sent, and how long the emulator takes over it.
---@param model vfd.Model
---@param steps vfd.Step[]
---@param baud? number
function transfer.print_plan(model, steps, baud)
  baud = math.tointeger(baud) or model.baud
  local seconds = pacing.upload_seconds(model.name, steps, baud)
  local total = 0
  for _, step in ipairs(steps) do
    total = total + #step.bytes
    console.write(("%6d bytes  %s\n"):format(#step.bytes, listing.call(model.name, step, true)))
  end
  console.write(("%6d bytes in all, about %.1f s at %d baud. Nothing was sent.\n"):format(total, seconds, baud))
  local notice = program.storage(model.name).notice
  if notice then console.write("Note: ", notice, ".\n") end
end

--- Uploads the program, or erases the module if there is none.
---@param display vfd.Display
---@param stored vfd.Program?
---@param settings table as display:upload takes them
function transfer.carry_out(display, stored, settings)
  local job = stored and "upload" or "erase"
  settings.progress = progress_bar()
  settings.notice = console.note
  local ok, err, verdict = pcall(function()
    if stored then return upload.upload(display, stored, settings) end
    return upload.erase(display, settings)
  end)
  if errors.is(err, "interrupted") then
    errors.fail("interrupted", "interrupted at a safe point; the %s is incomplete, so run it again", job)
  end
  if not ok then error(err, 0) end
  console.note(("%s done on %s; %s"):format(job, display, verdict))
end

return transfer
