-- Finds out why a module does not work. Only a device that was named is ever opened.
local core = require "vfd.core"
local host = require "vfd.host"
local console = require "vfd.support.console"
local devices = require "vfd.support.devices"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local probe = require "vfd.bringup.probe"

---@class vfd.DoctorSettings
---@field model fun(): vfd.Model? the one that the user named; it is asked for only when a probe is due
---@field baud? integer
---@field parity? string
---@field timeout? number

---@alias vfd.Setting {model: string, baud: integer?, parity: string?}

local doctor = {}

local RULE = "70-vfdlua.rules"
local RULE_FOLDERS = { "/etc/udev", "/usr/local/lib/udev", "/usr/lib/udev", "/lib/udev" }
local GROUP_READ_WRITE = tonumber("060", 8)

local FIXES = {
  rule = "copy scripts/"
    .. RULE
    .. " to /etc/udev/rules.d, run `sudo udevadm control --reload`, and replug the module",
  absent = "plug it in, or take its name from `vfdlua list`",
  holder = "stop that program, unless it is the emulator (ModemManager and brltty often take USB serial ports)",
  power_cycle = "switch the module off and on",
  handshake = "if the module has power, wire its RTS, MB or SBUSY pin to CTS",
}

--- What to try when nothing answers. Some modules never do.
---@return string
local function fix_for_silence()
  local fix = "check the power, the ground, that TXD and RXD cross, the signal levels and --parity"
  fix = fix .. "; if it worked until a program was killed, switch the module off and on"
  for _, model in ipairs(models.where(function(model) return not model.capabilities.replies end)) do
    fix = ("%s; a %s never answers, so try `vfdlua selftest -m %s`"):format(fix, models.short_part(model), model.name)
  end
  return fix
end

---@return vfd.Model[]
local function usb_models()
  return models.where(function(model) return tables.holds(model.interfaces, "hid") end)
end

--- The modules that can be on USB, in words that follow "a".
---@return string
local function usb_parts()
  local parts = {}
  for i, model in ipairs(usb_models()) do
    parts[i] = models.short_part(model)
  end
  return #parts > 0 and words.list(parts) or "module"
end

---@class vfd.Findings
---@field problems integer
local Findings = {}
Findings.__index = Findings

---@param status "ok"|"note"|"problem"
---@param text string
---@param fix? string
function Findings:add(status, text, fix)
  if status == "problem" then self.problems = self.problems + 1 end
  console.write(("%-8s %s\n"):format(status, words.printable(text)))
  if fix then console.write(("%-8s fix: %s\n"):format("", words.printable(fix))) end
end

---@param path string
---@param info table from host.stat
function Findings:add_denial(path, info)
  local group, member = host.group(info.gid)
  local fix = ("run `sudo chgrp dialout %s; sudo chmod g+rw %s`"):format(path, path)
  if not member and group ~= "root" and info.mode & GROUP_READ_WRITE == GROUP_READ_WRITE then
    fix = ("run `sudo usermod -aG %s $USER`, then log in again"):format(group)
  elseif path:find("hidraw") then
    fix = FIXES.rule
  end
  local standing = member and "in" or "not in"
  self:add("problem", ("%s: permission denied; its group is %s, which you are %s"):format(path, group, standing), fix)
end

--- Whether the node can be opened, judged without opening it.
---@param path string
---@return boolean
function Findings:check_node(path)
  local info, reason = host.stat(path)
  if not info then
    self:add("problem", ("%s: %s"):format(path, reason), FIXES.absent)
    return false
  end
  if info.usable then
    self:add("ok", path .. " can be read and written")
  else
    self:add_denial(path, info)
  end
  local holder = core.holder(path)
  if holder then
    local is_pseudo = host.realpath(path):find("^/dev/pts/")
    self:add(is_pseudo and "note" or "problem", ("%s is also open in %s"):format(path, holder), FIXES.holder)
  end
  return info.usable
end

---@param needed boolean
function Findings:check_rule(needed)
  for _, folder in ipairs(RULE_FOLDERS) do
    local path = folder .. "/rules.d/" .. RULE
    if host.stat(path) then return self:add("ok", "the udev rule is " .. path) end
  end
  local who = needed and "this module" or ("only a %s on USB"):format(usb_parts())
  self:add("note", ("the udev rule is not installed; %s needs it to work without root"):format(who), FIXES.rule)
end

--- The handshake line that is ready, if any. Without one, it says so.
---@param path string
---@return string?
function Findings:find_ready_line(path)
  local fd = host.open(path)
  local cts, dsr = host.modem_lines(fd or -1)
  if fd then host.close(fd) end
  if cts == nil then
    self:add("note", "the port has no handshake lines, so bytes are paced by time")
  elseif not (cts or dsr) then
    self:add("note", "CTS and DSR are both low, so bytes are paced by time", FIXES.handshake)
  else
    return cts and "CTS" or "DSR"
  end
end

--- A line that is high may be wired to nothing, so the module is given something to be busy with.
---@param line string
---@param device string
---@param module? vfd.Setting what is known to be there
function Findings:test_handshake(line, device, module)
  local display <close> = module and devices.open(module.model, device, { baud = module.baud, parity = module.parity })
  local ok, state = pcall(function() return display and display:test_handshake() end)
  errors.pass_interrupt(state)
  if ok and state == "proven" then
    return self:add("ok", line .. " is proven as the handshake: it dropped while the module was busy")
  end
  local why = display and "it did not drop while the module was busy" or "with no module known, it was not tried"
  local text = ("%s is high but unproven: %s, so the guessed waits are kept"):format(line, why)
  self:add("note", text, FIXES.handshake)
end

--- Ends the command that a killed program left its module in, which would swallow every probe.
---@param device string
---@param path string
function Findings:take_over(device, path)
  local left = core.leftover(path)
  if not left or core.holder(path) and not host.realpath(path):find("^/dev/pts/") then return end
  local display <close> = devices.open(left.model, device, { baud = left.baud, parity = left.parity })
  if not display then return end
  self:add("note", "the last program to use the module did not finish, so its command is being ended")
  local ok, answered = pcall(display.resync, display)
  errors.pass_interrupt(answered)
  if not ok or answered == false then self:add("problem", "the module did not come back", FIXES.power_cycle) end
  if left.storage then
    self:add("problem", "a write to the module's flash or EEPROM was cut short", "run the upload again")
  end
end

--- What answers. A module that is inside a command answers only once that has been ended.
---@param device string
---@param only table as probe.run takes it
---@return vfd.Try?
---@return string?
local function probe_patiently(device, only)
  local found, failure = probe.run(device, only)
  if found or failure or not only.model then return found, failure end
  do
    local display <close> = devices.open(only.model, device, { baud = only.baud, parity = only.parity, flow = "none" })
    local ok, answered = pcall(function() return display and display:resync() end)
    errors.pass_interrupt(answered)
    if not (ok and answered) then return end
  end
  return probe.run(device, only)
end

---@param device string
---@param settings vfd.DoctorSettings
---@return vfd.Setting? that is known to be there
function Findings:identify(device, settings)
  local model = settings.model() or devices.is_hid(device) and usb_models()[1]
  if model and not model.capabilities.replies then
    local fix = ("run `vfdlua selftest -m %s -d %s`"):format(model.name, device)
    self:add("note", ("the %s never replies, so it cannot be probed"):format(model.part), fix)
    return { model = model.name, baud = settings.baud, parity = settings.parity }
  end
  local found, failure = probe_patiently(device, {
    model = model and model.name,
    baud = settings.baud,
    parity = settings.parity,
    timeout = settings.timeout,
  })
  if failure then return self:add("problem", failure) end
  if not found then return self:add("problem", "no module answered", fix_for_silence()) end
  local what = models.by_name[found.model].part
  local flags = ("-m %s -d %s"):format(found.model, device)
  if not devices.is_hid(device) then
    what = ("%s at %d baud"):format(what, found.baud)
    flags = flags .. " --baud " .. found.baud
  end
  self:add("ok", ("found a %s (%s); use: %s"):format(what, found.evidence, flags))
  return { model = found.model, baud = found.baud, parity = settings.parity }
end

---@param device string
---@param settings vfd.DoctorSettings
function Findings:check_device(device, settings)
  local scheme, path = device:match("^(%w+):([^,]*)")
  if not scheme then
    scheme, path = "serial", host.stat(device) and device or device:match("^[^,]*")
  end
  if scheme == "file" then return self:add("note", "a file has no module to check") end
  if not self:check_node(path) then return end
  self:take_over(device, path)
  if scheme ~= "serial" and scheme ~= "hid" then return end
  local line = scheme == "serial" and self:find_ready_line(path)
  local module = self:identify(device, settings)
  if line then self:test_handshake(line, device, module) end
end

--- Prints its findings, and returns how many are problems.
---@param device string
---@param settings vfd.DoctorSettings
---@return integer
function doctor.examine(device, settings)
  local findings = setmetatable({ problems = 0 }, Findings)
  local attached = devices.list()
  local on_usb
  for _, entry in ipairs(attached) do
    if entry.kind == "hid" then on_usb = on_usb or entry.device end
    if device == "emu" then findings:check_node((entry.device:gsub("^hid:", ""))) end
  end
  findings:check_rule(on_usb ~= nil)
  if device == "emu" then
    local text = #attached == 0 and devices.none_attached or "no port was probed"
    findings:add("note", text, "give one with -d to find its model and baud rate")
  elseif device == "hid" and not on_usb then
    local text = ("no %s is attached by USB"):format(usb_parts())
    findings:add("problem", text, "check the cable, and the module's own 5 V supply")
  else
    findings:check_device(device == "hid" and on_usb or device, settings)
  end
  return findings.problems
end

return doctor
