-- Writes the parts of the manual that come from the code. With --check, fails if any is stale.
local core = require "vfd.core"
local cli = require "vfd.cli"
local errors = require "vfd.errors"
local help = require "vfd.help"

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
for _, topic in ipairs(help.topics) do
  api = api .. ("\n## %s\n\n"):format(topic.title) .. heading("Call", "What it does")
  for _, entry in ipairs(topic) do
    api = api .. row(("`%s%s`"):format(topic.prefix, help.signature(entry)), entry[4])
    described[topic.prefix .. entry[1]] = true
  end
end
end_page("docs/api.md", api)

---@param prefix string
---@param owner table
---@param commands table<string, vfd.Command>
local function check_help(prefix, owner, commands)
  for name, value in pairs(owner) do
    local has_help = described[prefix .. name] or commands[name] and commands[name].help ~= ""
    assert(has_help or type(value) ~= "function" or name:find("^__"), prefix .. name .. " has no help")
  end
end
check_help("vfd.", vfd, {})
check_help("canvas:", core.canvas_methods, {})

local unconfirmed = ""
for _, model in ipairs(core.models) do
  check_help("display:", core.methods[model.name], model.commands)
  local page = ("# %s %s\n\n%s\nModel `%s`: %d × %d %s. Interfaces: %s. Baud rates, the default first: %s.\n\n"):format(
    model.maker, model.part, MARK, model.name, model.width, model.height, model.capabilities.graphics and "dots"
      or "characters",
    table.concat(model.interfaces, ", "), table.concat(model.bauds, ", "))
    .. "Each command is a method of the display, beside [those of every display](api.md). "
    .. "§ is the datasheet's section.\n\n"
    .. heading("Command", "What it does", "Ranges", "Bytes", "§")
  for _, command in ipairs(core.commands(model.name)) do
    local ranges, caution = {}, help.caution(command)
    for i, param in ipairs(command.params) do ranges[i] = ("`%s`: %s"):format(param.name, help.range(param)) end
    page = page .. row(("`%s`"):format(help.signature(command)),
      command.help .. (caution and " *(" .. caution .. ")*" or ""),
      table.concat(ranges, "; "), ("`%s`"):format(command.bytes), command.section)
  end
  pages[("docs/%s.md"):format(model.name)] = page
  unconfirmed = unconfirmed .. ("\n## %s\n\n"):format(model.part) .. heading("Unconfirmed", "What vfdlua assumes")
  for _, item in ipairs(require "vfd.unconfirmed") do
    unconfirmed = unconfirmed .. (item.model == model.name and row(item.topic, item.assumed) or "")
  end
end
end_page("docs/unconfirmed.md", unconfirmed)

---@param text string
---@return string
local function roff(text)
  return (text:gsub("%-", "\\-"))
end

local manual = '.\\" `make docs` writes this page.\n.TH VFDLUA 1 "" "vfdlua ' .. vfd.version .. '"\n'
  .. ".SH NAME\nvfdlua \\- drive Futaba and Noritake vacuum fluorescent displays from Lua\n.SH COMMANDS\n"
for _, command in ipairs { cli.script, table.unpack(cli.commands) } do
  manual = manual .. roff((".SS vfdlua %s%s\n%s.\n"):format(command == cli.script and "" or command[1] .. " ",
    command[2],
    (command[6]:gsub("^.", string.upper))))
  for flag, text in require "vfd.cli.options".describe(command[5]):gmatch("  (%-[^\n]-%S?)  +([^\n]*)") do
    manual = manual .. roff((".TP\n.B %s\n\\&%s\n"):format(flag, text))
  end
end
pages["docs/vfdlua.1"] = manual .. [[
.SH ENVIRONMENT
VFD_MODEL, VFD_DEVICE and VFD_CONTROL stand in for their options.
VFD_TRACE=1 prints the decoded traffic.
VFD_MQTT_PASSWORD is the broker's password.
VFD_HISTORY is the REPL's history file, in place of ~/.vfdlua_history.
.SH EXIT STATUS
0 when done, 1 on failure, 2 for wrong usage.
]]

local stale = 0
for _, path in ipairs(errors.keys(pages)) do
  if arg[1] ~= "--check" then
    core.write_file(path, pages[path])
  elseif select(2, pcall(core.read_file, path)) ~= pages[path] then
    io.stderr:write(path, " is stale: run `make docs`\n")
    stale = stale + 1
  end
end
os.exit(stale == 0)
