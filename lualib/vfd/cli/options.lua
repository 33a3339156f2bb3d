-- Command-line options: their one description, parsing, and what the device options mean.
local vfd = require "vfd"
local errors = require "vfd.errors"

local options = {}

-- Each is its name, its value's name (or false for a switch), and its help.
local ALL = {
  { "model", "MODEL", "gp1212a02a, m202md12ba, gu126x32f or gu140x16g (or VFD_MODEL)", short = "m" },
  { "device", "DEVICE", "emu, a serial port, hid, i2c:, spi:, parallel: or file: (or VFD_DEVICE)", short = "d" },
  { "baud", "N", "the baud rate that the module's jumpers or EEPROM set", number = true },
  { "parity", "P", "none, even or odd" },
  { "flow", "F", "auto, cts, dsr or none" },
  { "timeout", "SECONDS", "how long to wait for a module that is stuck or silent", number = true },
  { "reconnect", false, "bring the display back after an unplug" },
  { "firmware", "N", "3 lets show use the GU126x32F's area_write", number = true },
  { "plain", false, "keep show to behaviour confirmed on real modules" },
  { "strict", false, "refuse text that needs a stand-in" },
  { "encoding", "NAME", "of text files that are not UTF-8, UTF-16 or Windows-1252" },
  { "output", "OUT", "the file to write; - is standard output", short = "o" },
  { "format", "FORMAT", "the output's format, if its extension does not say" },
  { "slot", "N", "the GU126x32F slot, 1 to 7", number = true },
  { "boot", false, "the macro that runs at power-up" },
  { "sectors", "LIST", "the GP1212A02A flash sectors that it may use, such as 1,2 or 3-4, or none" },
  { "optimise", "LEVEL", "-O0 turns optimising off", short = "O", number = true },
  { "list", false, "print each command with its offset, bytes and source line" },
  { "run", false, "start the program afterwards" },
  { "dry-run", false, "print what would be sent, and open no device" },
  { "no-verify", false, "ask the module for no replies, for a cable with no return wire" },
  { "force", false, "write a GU140X16G's flash without a busy line" },
  { "scale", "N", "pixels to a dot in .png and .gif; 1 is plain white on black (default 4)", number = true },
  { "at", "TIME", 'start in virtual time at a local time such as "2026-03-27 09:00"' },
  { "for", "SPAN", "stop after this much virtual time, such as 90s, 15m, 48h or 30d" },
  { "log", false, "print the time and number of each slide as it starts" },
  { "check", false, "report every mistake in the playlist, and do not play" },
  { "stdin", false, "read name=value lines from standard input" },
  { "control", "PATH", "the control socket (or VFD_CONTROL)" },
  { "mqtt", "URL", "the broker: mqtt://[USER@]HOST[:PORT], or mqtts:// for TLS" },
  { "name", "NAME", "this sign's name in MQTT topics" },
  { "group", "GROUP", "its group's name" },
  { "password-file", "FILE", "holds the broker's password (or VFD_MQTT_PASSWORD)" },
  { "cafile", "FILE", "the certificates to trust, in place of the system's" },
  { "cert", "FILE", "a client certificate" },
  { "key", "FILE", "its private key" },
  { "seconds", "N", "for how long", number = true },
  { "priority", "N", "0 to 100; a higher one goes first", number = true },
  { "json", false, "print JSON" },
  { "hid", false, "the capture is HID reports: strip their framing" },
  { "hex", false, "the capture is a hex dump" },
  { "binary", false, "the capture is binary, even if it looks like hex" },
  { "pty", "LINK", "the symbolic link to make to the pseudo-terminal" },
  { "image", "FILE", "show an image, scaled to fit" },
  { "dither", false, "dither the image" },
  { "invert", false, "light the image's dark parts" },
  { "report", "FILE", "also try each unconfirmed behaviour, and write the answers", optional = true },
  { "destructive", false, "include the steps that write flash or EEPROM" },
  { "e", "CODE", "run a line of Lua", short = "e", ordered = true },
  { "l", "MODULE", "require a module into a global", short = "l", ordered = true },
  { "i", false, "start the REPL afterwards", short = "i" },
  { "version", false, "print the version", short = "v" },
  { "help", false, "print this help", short = "h" },
}
for _, option in ipairs(ALL) do ALL[option[1]] = option end

options.drawing = "firmware plain strict"
options.device = "model device baud parity flow timeout reconnect " .. options.drawing

---@param format string
---@param ... any
function options.misuse(format, ...)
  errors.raise_at(false, "usage", format, ...)
end

---@param option table
---@return string
local function flag_of(option)
  return (#option[1] > 1 and "--" or "-") .. option[1]
end

--- The options that `names` lists, as they are written on the command line.
---@param names string
---@return table<string, table>
function options.flags(names)
  local flags = {}
  for name in (names .. " help"):gmatch("%S+") do
    flags[flag_of(ALL[name])], flags["-" .. (ALL[name].short or "-" .. name)] = ALL[name], ALL[name]
  end
  return flags
end

--- Options go under their names, and other words in the list part. -e and -l go in `ordered`.
---@param words string[]
---@param names string
---@param stop_at_word? boolean the first plain word ends the options, as a script's name does
---@return table
function options.parse(words, names, stop_at_word)
  local flags, result, i = options.flags(names), { ordered = {} }, 1
  while words[i] and words[i] ~= "--" do
    local word = words[i]
    local flag, value = word:match("^(%-%-[^=]+)=?(.*)$")
    if not flag then flag, value = word:match("^(%-%a)(.*)$") end
    if not flag and stop_at_word then break end
    local option = flags[flag]
    if not flag then
      result[#result + 1] = word
    elseif not option then
      options.misuse("unknown option %s%s", errors.printable(flag), errors.suggest(flag, errors.keys(flags)))
    elseif not option[2] then
      if word ~= flag then options.misuse("%s takes no value", flag) end
      result[option[1]] = true
    elseif word == flag and option.optional and (words[i + 1] or "-"):find("^%-") then
      result[option[1]] = true
    else
      if word == flag then i, value = i + 1, words[i + 1] or options.misuse("%s needs a value: %s", flag, option[2]) end
      if option.number then
        value = tonumber(value) or options.misuse("%s must be a number, got %s", flag, errors.show(value))
      end
      if option.ordered then table.insert(result.ordered, { option[1], value }) else result[option[1]] = value end
    end
    i = i + 1
  end
  return table.move(words, i + (words[i] == "--" and 1 or 0), #words, #result + 1, result)
end

---@param names string
---@return string
function options.describe(names)
  local lines = {}
  for name in (names .. " help"):gmatch("%S+") do
    local option = ALL[name]
    local short = option.short and #name > 1 and ("-%s, "):format(option.short) or ""
    local value = option[2] and (option.optional and " [%s]" or " %s"):format(option[2]) or ""
    lines[#lines + 1] = ("  %-22s %s\n"):format(short .. flag_of(option) .. value, option[3])
  end
  return table.concat(lines)
end

--- An environment variable, unless it is empty.
---@param name string
---@return string?
function options.variable(name)
  return os.getenv(name) ~= "" and os.getenv(name) or nil
end

---@param given table
---@return string
function options.device_of(given)
  return given.device or options.variable("VFD_DEVICE") or "emu"
end

--- The model asked for, or else `own`, or else the default, where that is safe.
---@param given table
---@param own? string the model that a program names
---@param device? string that will be opened
---@return vfd.Model
function options.model_of(given, own, device)
  local name = given.model or own or options.variable("VFD_MODEL")
  if not name and device and device ~= "emu" and not device:find("^hid%f[%W]") then
    options.misuse("say which module is on %s with -m: one module's text is another's erase command",
      errors.printable(device))
  end
  local ok, model = pcall(vfd.model, name or "gp1212a02a")
  return ok and model or options.misuse("%s", model.message)
end

--- Like vfd.open, except that a wrong option is wrong usage.
---@param given table
---@param model vfd.Model
---@param device string
---@param clock? string
---@return vfd.Display?, string?, string?
function options.try_open(given, model, device, clock)
  local settings = { clock = clock }
  for name in options.device:gsub("model device", ""):gmatch("%S+") do settings[name] = given[name] end
  local display, message, code = vfd.open(model.name, device, settings)
  if code == "argument" then options.misuse("%s", message) end
  return display, message, code
end

--- The display that the options name.
---@param given table
---@param own? string the model that a program names
---@return vfd.Display
function options.open(given, own)
  local device = options.device_of(given)
  local display, message, code = options.try_open(given, options.model_of(given, own, device), device)
  return display or errors.raise_at(false, code, "%s", message)
end

--- Seconds, from "90", "90s", "15m", "1h30m" or "30d".
---@param text string
---@return number
function options.span(text)
  local seconds, units = 0, { [""] = 1, s = 1, m = 60, min = 60, h = 3600, d = 86400, w = 604800 }
  local rest = text:lower():gsub("([%d.]+) *(%a*) *", function(count, unit)
    seconds = seconds + (tonumber(count) or 0 / 0) * (units[unit] or 0 / 0)
    return ""
  end)
  if rest == "" and seconds > 0 and seconds <= 10 * 366 * 86400 then return seconds end
  options.misuse("--for must be a span of up to ten years, such as 90s, 15m, 48h or 30d, got %s", errors.show(text))
end

--- Seconds since the epoch, from a local date and time; now, if there is no text.
---@param text string?
---@return integer
function options.moment(text)
  if not text then return os.time() end
  local when = require "vfd.playlist.when"
  local day, time = text:match("^%s*([%d/.-]+)[ Tt]*(.*)$")
  local clock, second = (time or ""):match("^(%d+:%d%d):([0-5]%d)$")
  local date, minutes = day and when.date(day), time == "" and 0 or time and when.minutes(clock or time)
  if not (date and minutes) then options.misuse('--at must be like "2026-03-27 09:00", got %s', errors.show(text)) end
  return os.time { year = date // 10000, month = date // 100 % 100, day = date % 100, hour = minutes // 60,
    min = minutes % 60, sec = tonumber(second) }
end

return options
