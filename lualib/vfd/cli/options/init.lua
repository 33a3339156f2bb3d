-- Command-line options: their one description, and parsing.
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"

---@class vfd.Option
---@field [1] string its help, unless a module words it
---@field name string
---@field short? string
---@field value? string what its value is called; a switch has none
---@field number? boolean
---@field list? boolean its value is names with commas between, and it may be given often
---@field optional? boolean the value may be left out
---@field ordered? boolean it may be given often, and the order matters

--- A command line: each option under its name, and the other words in the list part.
---@class vfd.Given: { [string]: any, [integer]: string }
---@field ordered {name: string, value: string}[]

local options = {}

---@type table<string, vfd.Option>
local ALL = {
  model = { words.list(models.names(models.list)) .. " (or VFD_MODEL)", short = "m", value = "MODEL" },
  device = { "emu, a serial port, hid, i2c:, spi:, parallel: or file: (or VFD_DEVICE)", short = "d", value = "DEVICE" },
  baud = { "the baud rate that the module's jumpers or EEPROM set", number = true, value = "N" },
  parity = { "none, even or odd", value = "P" },
  flow = { "auto, cts, dsr or none", value = "F" },
  timeout = { "how long to wait for a module that is stuck or silent", number = true, value = "SECONDS" },
  reconnect = { "bring the display back after an unplug" },
  firmware = { "the module's firmware version, where show depends on it", number = true, value = "N" },
  plain = { "keep show to behaviour confirmed on real modules" },
  assume = { "readings that the module is known to follow, as selftest prints them", value = "A,B", list = true },
  rotate = { "180, for a graphic module that is mounted upside down", number = true, value = "DEGREES" },
  strict = { "refuse text that needs a stand-in" },
  encoding = { "of text files that are not UTF-8, UTF-16 or Windows-1252", value = "NAME" },
  output = { "the file to write; - is standard output", short = "o", value = "OUT" },
  format = { "the output's format, if its extension does not say", value = "FORMAT" },
  slot = { "the macro's slot", number = true, value = "N" },
  boot = { "the macro that runs at power-up" },
  sectors = { "the flash sectors that it may use, such as 1,2 or 3-4, or none", value = "LIST" },
  since = { "the program that the module holds: keep its layout, and write only what differs", value = "OLD.vfdm" },
  optimise = { "-O0 turns optimising off", short = "O", number = true, value = "LEVEL" },
  list = { "print each command with its offset, bytes and source line" },
  run = { "start the program afterwards" },
  ["dry-run"] = { "print what would be sent, and open no device" },
  ["no-verify"] = { "ask the module for no replies, for a cable with no return wire" },
  lock = { "lock the module's storage afterwards, against stray bytes" },
  force = { "write flash without a busy line" },
  scale = { "pixels to a dot in .png and .gif; 1 is plain white on black (default 4)", number = true, value = "N" },
  at = { 'start in virtual time at a local time such as "2026-03-27 09:00"', value = "TIME" },
  ["for"] = { "stop after this much virtual time, such as 90s, 15m, 48h or 30d", value = "SPAN" },
  wire = { "draw what the glass shows at the serial link's true speed" },
  port = { "the port to serve the page on (default: any that is free)", number = true, value = "N" },
  log = { "print the time and number of each slide as it starts" },
  check = { "do not play, but draw each slide, say each schedule in words, and report mistakes" },
  stdin = { "read name=value lines from standard input" },
  control = { "the control socket (or VFD_CONTROL)", value = "PATH" },
  lcdproc = { "serve LCDproc's clients, on loopback unless a host is given; they expect 13666", value = "[HOST:]PORT" },
  mqtt = { "the broker: mqtt://[USER@]HOST[:PORT], or mqtts:// for TLS", value = "URL" },
  name = { "this sign's name in MQTT topics", value = "NAME" },
  group = { "its group's name", value = "GROUP" },
  ["password-file"] = { "holds the broker's password (or VFD_MQTT_PASSWORD)", value = "FILE" },
  cafile = { "the certificates to trust, in place of the system's", value = "FILE" },
  cert = { "a client certificate", value = "FILE" },
  key = { "its private key", value = "FILE" },
  seconds = { "for how long", number = true, value = "N" },
  priority = { "0 to 100; a higher one goes first", number = true, value = "N" },
  json = { "print JSON" },
  hid = { "the capture is HID reports: strip their framing" },
  hex = { "the capture is a hex dump" },
  binary = { "the capture is binary, even if it looks like hex" },
  midstream = { "the capture starts after a program had set the module up, and not at power-up" },
  pty = { "the symbolic link to make to the pseudo-terminal", value = "LINK" },
  keys = { "take lines of key CODE, port LEVELS or power from a named pipe, or - for stdin", value = "PIPE" },
  image = { "show an image, scaled to fit", value = "FILE" },
  dither = { "dither the image" },
  invert = { "light the image's dark parts" },
  threshold = { "light the image's dots that are at least this bright, from 1 to 255", number = true, value = "N" },
  report = { "also try each unconfirmed behaviour, and write the answers", optional = true, value = "FILE" },
  destructive = { "include the steps that write flash or EEPROM" },
  e = { "run a line of Lua", short = "e", ordered = true, value = "CODE" },
  l = { "require a module into a global", short = "l", ordered = true, value = "MODULE" },
  i = { "start the REPL afterwards", short = "i" },
  version = { "print the version", short = "v" },
  help = { "print this help", short = "h" },
}
for name, option in pairs(ALL) do
  option.name = name
end

options.drawing = "firmware plain assume rotate strict"
options.link = "baud parity flow timeout reconnect " .. options.drawing
options.device = "model device " .. options.link

---@param format string
---@param ... any
function options.misuse(format, ...)
  errors.fail("usage", format, ...)
end

--- The options that `names` lists, by each way to write them.
---@param names string
---@return table<string, vfd.Option>
local function by_flag(names)
  local flags = {}
  for name in (names .. " help"):gmatch("%S+") do
    local option = ALL[name]
    if #name > 1 then flags["--" .. name] = option end
    if option.short then flags["-" .. option.short] = option end
  end
  return flags
end

--- "--baud=9600" and "-O0" as a flag and its value. Nothing, for a word that is no option.
---@param word string
---@return string? flag
---@return string? value
local function split(word)
  local flag, value = word:match("^(%-%-[^=]+)=?(.*)$")
  if not flag then
    flag, value = word:match("^(%-%a)(.*)$")
  end
  return flag, flag ~= word and value or nil
end

--- An option's value, and whether it took the word after it.
---@param option vfd.Option
---@param flag string
---@param attached string?
---@param following string?
---@return string|number|boolean
---@return boolean
local function read_value(option, flag, attached, following)
  if not option.value then
    if attached then options.misuse("%s takes no value", flag) end
    return true, false
  end
  if option.optional and not attached and (following or "-"):find("^%-") then return true, false end
  local text = attached or following or options.misuse("%s needs a value: %s", flag, option.value)
  if not option.number then return text, not attached end
  local number = tonumber(text) or options.misuse("%s must be a number, got %s", flag, words.show(text))
  return number, not attached
end

---@param names string[]
---@param text string
---@return string[]
local function add_names(names, text)
  for name in text:gmatch("[^%s,]+") do
    table.insert(names, name)
  end
  return names
end

---@param args string[]
---@param names string the options that are allowed
---@param stop_at_word? boolean the first plain word ends the options, as a script's name does
---@return vfd.Given
function options.parse(args, names, stop_at_word)
  local flags = by_flag(names)
  local given = { ordered = {} }
  local at = 1
  while args[at] and args[at] ~= "--" do
    local flag, attached = split(args[at])
    local option = flags[flag]
    if option then
      local value, took_next = read_value(option, flag, attached, args[at + 1])
      if took_next then at = at + 1 end
      if option.ordered then
        table.insert(given.ordered, { name = option.name, value = value })
      elseif option.list then
        given[option.name] = add_names(given[option.name] or {}, value)
      else
        given[option.name] = value
      end
    elseif flag then
      options.misuse("unknown option %s%s", words.printable(flag), words.suggest(flag, tables.keys(flags)))
    elseif stop_at_word then
      break
    else
      table.insert(given, args[at])
    end
    at = at + 1
  end
  if args[at] == "--" then at = at + 1 end
  return table.move(args, at, #args, #given + 1, given)
end

--- How each option is written, and its help.
---@param names string
---@return {form: string, help: string}[]
function options.describe(names)
  local list = {}
  for name in (names .. " help"):gmatch("%S+") do
    local option = ALL[name]
    local flags = {}
    if option.short then table.insert(flags, "-" .. option.short) end
    if #name > 1 then table.insert(flags, "--" .. name) end
    local value = option.value and (option.optional and " [%s]" or " %s"):format(option.value) or ""
    local help = require "vfd.modules".wording("option_help", name) or option[1]
    table.insert(list, { form = table.concat(flags, ", ") .. value, help = help })
  end
  return list
end

return options
