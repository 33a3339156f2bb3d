-- vfdlua list and vfdlua doctor. Only a device that was named is ever opened.
local vfd = require "vfd"
local core = require "vfd.core"
local host = require "vfd.host"
local cli = require "vfd.cli"
local errors = require "vfd.errors"
local options = require "vfd.cli.options"
local probe = require "vfd.probe"

local doctor = {}

local RULE = "70-vfdlua.rules"
local RULE_FOLDERS = { "/etc/udev/rules.d", "/usr/local/lib/udev/rules.d", "/usr/lib/udev/rules.d",
  "/lib/udev/rules.d" }
local RULE_FIX = ("copy scripts/%s to /etc/udev/rules.d, run `sudo udevadm control --reload`, "
  .. "and plug the module in again"):format(RULE)

function doctor.list()
  local found = vfd.list()
  for _, entry in ipairs(found) do
    cli.write(errors.printable(("%-20s %-6s %-9s %s"):format(entry.device, entry.kind, entry.usb or "",
      entry.description)), "\n")
  end
  if #found == 0 then cli.say("vfdlua: no serial port or USB module is attached") end
end

---@class vfd.Findings
---@field problems integer
local Findings = {}
Findings.__index = Findings

---@param status "ok"|"note"|"problem"
---@param text string
---@param fix? string
function Findings:add(status, text, fix)
  self.problems = self.problems + (status == "problem" and 1 or 0)
  cli.write(("%-8s %s\n"):format(status, errors.printable(text)), fix and ("%-8s fix: %s\n"):format("", fix) or "")
end

--- Whether the node can be opened, judged without opening it.
---@param path string
---@return boolean
function Findings:check_node(path)
  local info, reason = host.stat(path)
  if not info then
    self:add("problem", ("%s: %s"):format(path, reason), "plug it in, or take its name from `vfdlua list`")
    return false
  end
  local group, member = host.group(info.gid)
  local group_may = info.mode & 48 == 48 and group ~= "root" -- rw for the group
  if info.usable then
    self:add("ok", ("%s can be read and written"):format(path))
  else
    self:add("problem", ("%s: permission denied; its group is %s, which you are %sin"):format(path, group, member and ""
      or "not "),
      group_may and not member and ("run `sudo usermod -aG %s $USER`, then log in again"):format(group)
      or path:find("hidraw") and RULE_FIX or ("run `sudo chgrp dialout %s; sudo chmod g+rw %s`"):format(path, path))
  end
  local holder = core.holder(path)
  if holder then
    self:add(host.realpath(path):find("^/dev/pts/") and "note" or "problem",
      ("%s is also open in %s"):format(path, holder),
      "stop that program, unless it is the emulator (ModemManager and brltty often take USB serial ports)")
  end
  return info.usable
end

---@param needed boolean
function Findings:check_rule(needed)
  for _, folder in ipairs(RULE_FOLDERS) do
    if host.stat(folder .. "/" .. RULE) then return self:add("ok", "the udev rule is in " .. folder) end
  end
  self:add("note", ("the udev rule is not installed; %s needs it to work without root"):format(
    needed and "this module" or "only a GP1212A02A on USB"), RULE_FIX)
end

---@param path string
function Findings:check_handshake(path)
  local fd = host.open(path)
  local cts, dsr = host.modem_lines(fd or -1)
  if fd then host.close(fd) end
  if cts == nil then return self:add("note", "the port has no handshake lines, so bytes are paced by time") end
  if cts or dsr then
    return self:add("ok", ("%s is ready, and will be the handshake"):format(cts and "CTS" or "DSR"))
  end
  self:add("note", "CTS and DSR are both low, so bytes are paced by time",
    "if the module has power, wire its RTS, MB or SBUSY pin to CTS")
end

---@param device string
---@param given table
function Findings:identify(device, given)
  local model = (given.model or options.variable("VFD_MODEL") or device:find("^hid")) and options.model_of(given)
  if model and not model.capabilities.replies then
    return self:add("note", ("the %s never replies, so it cannot be probed"):format(model.part),
      ("run `vfdlua selftest -m %s -d %s`"):format(model.name, device))
  end
  local found, message = probe.run(device,
    { model = model and model.name, baud = given.baud, parity = given.parity, timeout = given.timeout })
  if found then
    local rate = not device:find("^hid") and found.baud
    return self:add("ok", ("found a %s%s (%s); use: -m %s -d %s%s"):format(vfd.models[found.model].part,
      rate and (" at %d baud"):format(rate) or "", found.evidence, found.model, device, rate and " --baud " .. rate
        or ""))
  end
  self:add("problem", message or "no module answered",
    not message and "check the power, the ground, that TXD and RXD cross, "
    .. "the signal levels and --parity; a GU140X16G never answers, so try `vfdlua selftest -m gu140x16g`" or nil)
end

---@param given table
---@return integer
function doctor.doctor(given)
  local findings, device = setmetatable({ problems = 0 }, Findings), options.device_of(given)
  local attached, has_hid = vfd.list(), false
  for _, entry in ipairs(attached) do
    has_hid = has_hid or entry.kind == "hid"
    if device == "hid" and entry.kind == "hid" then device = entry.device end
    if device == "emu" then findings:check_node((entry.device:gsub("^hid:", ""))) end
  end
  findings:check_rule(has_hid)
  local scheme, path = device:match("^(%w+):([^,]*)")
  if device == "emu" then
    findings:add("note", #attached == 0 and "no serial port or USB module is attached" or "no port was probed",
      "give one with -d to find its model and baud rate")
  elseif device == "hid" then
    findings:add("problem", "no GP1212A02A is attached by USB", "check the cable, and the module's own 5 V supply")
  elseif scheme == "file" then
    findings:add("note", "a file has no module to check")
  elseif findings:check_node(path or device) then
    if (scheme or "serial") == "serial" then findings:check_handshake(path or device) end
    if (scheme or "serial") == "serial" or scheme == "hid" then findings:identify(device, given) end
  end
  return findings.problems > 0 and 1 or 0
end

return doctor
