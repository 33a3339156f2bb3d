-- The REPL's own commands, which start with a dot.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local listing = require "vfd.support.listing"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local capture = require "vfd.bringup.capture"

---@type table<string, {takes: string?, help: string, run: fun(session: vfd.Session, rest: string)}>
local dots = {}

dots[".help"] = {
  help = "list these commands",
  run = function()
    for _, name in ipairs(tables.keys(dots)) do
      print(("%-36s %s"):format(name .. " " .. (dots[name].takes or ""), dots[name].help))
    end
    print("\nAnything else is Lua, and `d` is the display.")
    print('Try d:text("Hello"), help(d.dimming) or help "scroll".')
  end,
}

dots[".trace"] = {
  takes = "[on|off]",
  help = "show the bytes sent and the replies",
  run = function(session, rest)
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

dots[".save"] = {
  takes = "FILE",
  help = "write what succeeded as a script",
  run = function(session, path)
    if path == "" then errors.fail("argument", ".save needs a file's name") end
    local header = ("-- Run it with: vfdlua -m %s FILE\nd = display\n\n"):format(session.display.model)
    core.write_file(path, header .. table.concat(session.statements))
    print(("saved %d statements to %s"):format(#session.statements, words.printable(path)))
  end,
}

dots[".quit"] = { help = "leave (or Ctrl-D)", run = function(session) session.done = true end }

return dots
