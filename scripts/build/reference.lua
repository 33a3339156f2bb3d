-- Writes the parts of the manual that come from the code. With --check, fails if any is stale.
local core = require "vfd.core"
local help = require "vfd.bringup.help"
local tables = require "vfd.support.tables"
local topics = require "vfd.bringup.topics"
local commands = require "vfd.cli.commands"
local options = require "vfd.cli.options"

local MARK = "<!-- `make docs` writes the rest of this page. -->\n"
local pages = {}

---@param ... string
---@return string
local function row(...)
  return "| " .. table.concat({ ... }, "\0"):gsub("|", "\\|"):gsub("\0", " | ") .. " |\n"
end

---@param ... string
---@return string
local function heading(...)
  return row(...) .. ("|---"):rep(select("#", ...)) .. "|\n"
end

---@param path string
---@param text string
local function end_page(path, text)
  local old = core.read_file(path)
  pages[path] = old:sub(1, (assert(old:find(MARK, 1, true), path .. " has lost its mark")) - 1) .. MARK .. text
end

local api, described = "", {}
for _, topic in ipairs(topics) do
  api = api .. ("\n## %s\n\n"):format(topic.title) .. heading("Call", "What it does")
  for _, entry in ipairs(topic) do
    api = api .. row(("`%s%s`"):format(topic.prefix, help.signature(entry)), entry.help)
    described[topic.prefix .. entry.name] = true
  end
end
end_page("docs/api.md", api)

---@param prefix string
---@param owner table
---@param rows table<string, vfd.Command>
local function check_help(prefix, owner, rows)
  for name, value in pairs(owner) do
    local has_help = described[prefix .. name] or rows[name] and rows[name].help ~= ""
    assert(has_help or type(value) ~= "function" or name:find("^__"), prefix .. name .. " has no help")
  end
end
check_help("vfd.", vfd, {})
check_help("canvas:", core.canvas_methods, {})

local MODULE_PAGE = [[
# $maker $part

$mark
Model `$name`: $width × $height $units. Interfaces: $links. Baud rates, the default first: $rates.

Each command is a method of the display, beside [those of every display](api.md). § is the datasheet's section.

]]

---@param model vfd.Model
---@return string
local function module_page(model)
  local facts = setmetatable({
    mark = MARK,
    units = model.capabilities.graphics and "dots" or "characters",
    links = table.concat(model.interfaces, ", "),
    rates = table.concat(model.bauds, ", "),
  }, { __index = model })
  local page = MODULE_PAGE:gsub("%$(%l+)", facts) .. heading("Command", "What it does", "Ranges", "Bytes", "§")
  for _, command in ipairs(core.commands(model.name)) do
    local ranges, caution = {}, help.caution(command)
    for i, param in ipairs(command.params) do
      ranges[i] = ("`%s`: %s"):format(param.name, help.range(param))
    end
    local call, bytes = ("`%s`"):format(help.signature(command)), ("`%s`"):format(command.bytes)
    local text = command.help .. (caution and " *(" .. caution .. ")*" or "")
    page = page .. row(call, text, table.concat(ranges, "; "), bytes, command.section)
  end
  return page
end

local unconfirmed = ""
for _, model in ipairs(core.models) do
  check_help("display:", core.methods[model.name], model.commands)
  pages[("docs/%s.md"):format(model.name)] = module_page(model)
  unconfirmed = unconfirmed .. ("\n## %s\n\n"):format(model.part)
  unconfirmed = unconfirmed .. heading("Unconfirmed", "Readings, the emulator's first", "What vfdlua does meanwhile")
  for _, question in ipairs(core.questions(model.name)) do
    local readings = {}
    for i, reading in ipairs(question.readings) do
      readings[i] = ("`%s`: %s"):format(reading.name, reading.meaning)
    end
    unconfirmed = unconfirmed .. row(question.topic, table.concat(readings, "<br>"), question.handling)
  end
end
end_page("docs/unconfirmed.md", unconfirmed)

---@param text string
---@return string
local function roff(text)
  return (text:gsub("%-", "\\-"))
end

local manual = ([[
.\" `make docs` writes this page.
.TH VFDLUA 1 "" "vfdlua %s"
.SH NAME
vfdlua \- drive Futaba and Noritake vacuum fluorescent displays from Lua
.SH SYNOPSIS
.B vfdlua
[SUB\-COMMAND] [OPTIONS] [ARGS...]
.SH DESCRIPTION
vfdlua runs Lua scripts and signage on a display module or its emulator, and compiles them into the module's flash.
Where a command takes a device and is given none, it uses an emulator.
The manual is the folder docs of the source, which the Debian package puts in /usr/share/doc/vfdlua.
.SH COMMANDS
]]):format(vfd.version)
for _, command in ipairs { commands.script, table.unpack(commands.list) } do
  manual = manual .. roff((".SS %s\n%s\n"):format(commands.synopsis(command)))
  for _, option in ipairs(options.describe(command.options)) do
    manual = manual .. roff((".TP\n.B %s\n\\&%s\n"):format(option.form, option.help))
  end
end
pages["docs/vfdlua.1"] = manual
  .. [[
.SH ENVIRONMENT
VFD_MODEL, VFD_DEVICE and VFD_CONTROL stand in for their options.
VFD_TRACE=1 prints the decoded traffic.
VFD_MQTT_PASSWORD is the broker's password.
VFD_HISTORY is the REPL's history file, in place of ~/.vfdlua_history.
VFD_PREVIEW is text, sixel or kitty: how an emulator is drawn, in place of asking the terminal.
PAGER shows long help, in place of the pager that is built in.
NO_COLOR draws an emulator without colour.
LC_ALL, LC_TIME or LANG is the language of clocks, and TZDIR the folder of their time zones.
.SH FILES
.TP
.B /etc/vfdlua/playlist.lua, /etc/default/vfdlua
The systemd unit's playlist and settings.
.TP
.B /run/lock/vfdlua\-DEVICE
How an open device would be left, so that the next program can end a command that was cut.
.SH EXAMPLES
.nf
vfdlua preview sign.lua
vfdlua send \-m m202md12ba \-d /dev/ttyUSB0 "Back at 2"
vfdlua upload \-d hid \-\-boot \-\-run sign.lua
.fi
.SH EXIT STATUS
0 when done, 1 on failure, 2 for wrong usage.
]]

local UDEV_RULE = [[
# Lets the user at the console, and the dialout group, open a %s %s on USB.
SUBSYSTEM=="hidraw", ATTRS{idVendor}=="%s", ATTRS{idProduct}=="%s", MODE="0660", GROUP="dialout", TAG+="uaccess"
]]

local rules = "# `make docs` writes this file.\n"
for _, model in ipairs(core.models) do
  if model.usb[1] then
    local products = table.concat(model.usb, "|"):gsub("%x+:", "")
    rules = rules .. UDEV_RULE:format(model.maker, model.part, model.usb[1]:match("%x+"), products)
  end
end
pages["scripts/70-vfdlua.rules"] = rules

local stale = 0
for _, path in ipairs(tables.keys(pages)) do
  if arg[1] ~= "--check" then
    core.write_file(path, pages[path])
  elseif select(2, pcall(core.read_file, path)) ~= pages[path] then
    io.stderr:write(path, " is stale: run `make docs`\n")
    stale = stale + 1
  end
end
os.exit(stale == 0)
