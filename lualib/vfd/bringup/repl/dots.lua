-- The REPL's own commands, which start with a dot.
local environment = require "vfd.support.environment"
local errors = require "vfd.support.errors"
local listing = require "vfd.support.listing"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local capture = require "vfd.bringup.capture"
local guide = require "vfd.bringup.repl.guide"
local pager = require "vfd.bringup.terminal.pager"

---@type table<string, {takes: string?, help: string, run: fun(session: vfd.Session, rest: string)}>
local dots = {}

dots[".help"] = {
  takes = "[NAME]",
  help = "this page, or help on a name",
  run = function(session, name)
    if name ~= "" then return pager.show(guide.on_typed(session, name)) end
    local lines = {}
    for i, dot in ipairs(tables.keys(dots)) do
      lines[i] = ("  %-33s  %s"):format(dot .. " " .. (dots[dot].takes or ""), dots[dot].help)
    end
    pager.show(guide.introduction(session) .. "\n" .. table.concat(lines, "\n"))
  end,
}

dots[".glass"] = {
  help = "show the whole screen, dot for dot",
  run = function(session) session.preview:draw_whole(session.display) end,
}

dots[".trace"] = {
  takes = "[on|off]",
  help = "show the bytes sent and the replies",
  run = function(session, rest)
    if rest ~= "" and rest ~= "on" and rest ~= "off" then
      errors.fail("argument", ".trace %s", words.not_among(rest, { "on", "off" }))
    end
    session:set_tracing(rest == "on" or (rest ~= "off" and not session.tracing))
    print("tracing is " .. (session.tracing and "on" or "off"))
  end,
}

dots[".hex"] = {
  takes = "1B 4A 43 44",
  help = "send raw bytes",
  run = function(session, rest)
    local bytes, fault = capture.parse_hex(rest)
    if not bytes then errors.fail("argument", ".hex: %s", fault:gsub("^line 1: ", "")) end
    if bytes == "" then errors.fail("argument", ".hex: give some bytes") end
    session:execute(("d:raw(%s)"):format(listing.quote(bytes, true)))
  end,
}

--- A word after .open, as the command line would have it.
---@param word string
---@return string
local function as_option(word)
  if word:find("^%-") or tonumber(word) then return word end
  if word:find("^%l+=") then return "--" .. word end
  local is_device = word:find("[/:]") or word == "emu" or word == "hid"
  return (is_device and "--device=" or "--model=") .. word
end

dots[".open"] = {
  takes = "MODEL [DEVICE] [baud=N ...]",
  help = "switch module or device",
  run = function(session, rest)
    local args, old = {}, session.display
    for word in rest:gmatch("%S+") do
      table.insert(args, as_option(word))
    end
    if #args == 0 then return print(old) end
    local display = session.reopen(args, old)
    pcall(old.close, old)
    session:attach(display)
    print(display)
  end,
}

--- A file's name as a shell would take it: without quotes around it, and with ~ for the home folder.
---@param typed string
---@return string
local function as_path(typed)
  local path = typed:match('^"(.*)"$') or typed:match("^'(.*)'$") or typed
  local home = environment.variable("HOME")
  if path == "" then errors.fail("argument", ".save needs a file's name") end
  return home and path:find("^~/") and home .. path:sub(2) or path
end

---@param session vfd.Session
---@param typed string
---@param forced boolean
local function save(session, typed, forced)
  local path = as_path(typed)
  if not forced and session.transcript:would_lose(path) then
    errors.fail("io", "%s exists, so nothing was saved; .save! %s replaces it", path, typed)
  end
  local count = session.transcript:save(path, session.display.model)
  print(("saved %d statement%s to %s"):format(count, count == 1 and "" or "s", words.printable(path)))
end

dots[".save"] = {
  takes = "FILE",
  help = "write what succeeded as a script",
  run = function(session, typed) save(session, typed, false) end,
}

dots[".save!"] = {
  takes = "FILE",
  help = "the same, over a file that exists",
  run = function(session, typed) save(session, typed, true) end,
}

dots[".quit"] = { help = "leave; so do exit, quit and Ctrl-D", run = function(session) session.done = true end }

return dots
