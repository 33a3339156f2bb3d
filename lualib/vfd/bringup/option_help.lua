-- The options of each function that is no module's command, for help and for completion.
local option_help = {}

---@class vfd.HelpedOption
---@field name string
---@field help string
---@field choices? string[] as Lua source

-- A line that starts at the margin names functions. Each line under it is an option, its choices if it has some, and
-- after two spaces or more its help. A function has the options of every group that names it.
local GROUPS = [[
vfd.open vfd.emulator
  baud                                     the rate that the module is set to
  parity "none" "even" "odd"               as the module is set
vfd.open
  flow "auto" "cts" "dsr" "none"           the handshake line
  timeout                                  seconds to wait for a module that is stuck or silent
  reconnect true false                     bring the display back after an unplug
  background true false                    queue calls, and return at once
  clock "real" "virtual"                   a virtual one makes waits take no time, on emu and file:
vfd.open vfd.compile
  rotate 0 180                             for a module that is mounted upside down
  firmware                                 the module's firmware version, where show depends on it
vfd.open vfd.compile vfd.player
  plain true false                         keep show to behaviour confirmed on real modules
vfd.open vfd.compile vfd.emulator
  assume                                   a list of the readings that the module is known to follow
vfd.image vfd.animation
  mode "plain" "auto"                      auto picks polarity, threshold or dithering, and trims margins
  width                                    scale it to fit this many dots across
  height                                   and this many down
  enlarge true false                       whether a small image may grow
  dither "none" "diffused" "ordered"       how to show greys
  threshold                                light what is at least this bright, from 1 to 255
  invert true false                        light the dark parts
vfd.compile
  boot true false                          make the macro that runs at power-up
  sectors                                  a list of the flash sectors that it may use
  optimise true false                      whether to make it smaller
  stream true false                        make bytes for a microcontroller, on a module with no macros
  encoding                                 of text files that are not UTF-8, UTF-16 or Windows-1252
  args                                     a list of the script's arguments
vfd.compile display:upload display:erase
  slot                                     the macro's slot
  since                                    the program that the module holds, so that only what differs is written
vfd.player
  log                                      a function that is given each remark
display:upload display:erase
  run true false                           start the program afterwards
  verify true false                        whether to ask the module what it stored
  lock true false                          lock its storage afterwards
  force true false                         write flash without a busy line
  progress                                 a function that is told how far it has got
  notice                                   a function that is given each remark
display:label display:measure_label
  size                                     the height of the text, in dots
display:label
  width                                    of the box that align works in
  align "left" "center" "right"            across that box
canvas:text canvas:measure vfd.measure
  font "5x7" "10x14" "mini" "sign"         built in; a font's file or name will do too
  size                                     the height of a line, in dots; with fit, the most that it may be
  width                                    of the box that the text is laid out in
  height                                   of that box
  align "left" "center" "right"            across the box
  valign "top" "middle" "bottom"           down the box
  wrap true false "even"                   break lines; even makes them alike in width
  fit true false                           take the largest size that the box holds
canvas:text canvas:measure vfd.measure vfd.open vfd.compile
  strict true false                        refuse a character that needs a stand-in
canvas:rect canvas:circle canvas:polygon canvas:sparkline
  fill true false                          light the inside too
canvas:polygon
  open true false                          do not join the last point to the first
canvas:bar
  vertical true false                      fill upwards
  frame true false                         draw its outline
canvas:sparkline
  min                                      the value at the bottom
  max                                      the value at the top
canvas:blit canvas:qr
  scale                                    how many times larger to draw it
canvas:qr
  level "L" "M" "Q" "H"                    of error correction, from least to most
  border                                   the quiet zone, from 0 to 16 squares
  invert true false                        swap lit and dark
canvas:save
  scale                                    pixels to a dot, from 1 to 16
  brightness                               in percent
  format "png" "gif" "pbm" "txt"           if the extension does not say
canvas:line canvas:rect canvas:circle canvas:polygon canvas:bar canvas:sparkline
  pen "set" "clear" "xor"                  what happens to the dots that it covers
canvas:blit canvas:text canvas:measure vfd.measure
  pen "overwrite" "or" "and" "xor" "clear"  how new dots meet those that are there
]]

---@param line string
---@return vfd.HelpedOption
local function read_option(line)
  local name, sources, help = line:match("^ +(%S+)(.-)  +(%S.*)$")
  local option = { name = name, help = help }
  for source in sources:gmatch("%S+") do
    option.choices = option.choices or {}
    table.insert(option.choices, source)
  end
  return option
end

---@param name string such as "canvas:text" or "vfd.open"
---@return vfd.HelpedOption[]
function option_help.of(name)
  local options, applies = {}, false
  for line in GROUPS:gmatch("[^\n]+") do
    if line:find("^%S") then
      applies = (" " .. line .. " "):find(" " .. name .. " ", 1, true) ~= nil
    elseif applies then
      table.insert(options, read_option(line))
    end
  end
  return options
end

return option_help
