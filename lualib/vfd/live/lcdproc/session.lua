-- The commands that concern a client as a whole. Those for menus are answered, and no menu is kept.
local syntax = require "vfd.live.lcdproc.syntax"

---@type table<string, vfd.LcdCommand>
local commands = {}

-- Clients choose their dialect by these versions.
local GREETING = "connect LCDproc 0.5.9 protocol 0.3 lcd wid %d hgt %d cellwid %d cellhgt %d"
local BACKLIGHTS = { on = true, off = true, blink = true, flash = true }
local LONGEST_SLEEP = 60

function commands.hello(client, words)
  local grid = client.service.grid
  if words[1] then client:refuse("extra parameters ignored") end
  client.greeted = true
  client.say(GREETING:format(grid.columns, grid.rows, grid.cell_width, grid.cell_height))
end

function commands.bye(client)
  client.leaving = true
end

function commands.noop(client)
  client.say("noop complete")
end

function commands.info(client)
  client.say("vfdlua " .. client.service.player.stage.model.part)
end

function commands.client_set(client, words)
  if #words ~= 2 then return "Usage: client_set -name <name>" end
  if not words[1]:find("^%-?name$") then return "invalid parameter" end
  client:succeed()
end

function commands.backlight(client, words)
  if #words ~= 1 then return "Usage: backlight {on|off|toggle|blink|flash}" end
  local state = words[1]
  if state == "toggle" then state = client.backlight == "off" and "on" or "off" end
  if BACKLIGHTS[state] then client.backlight = state end
  for _, screen in pairs(client.screens) do
    client.service.rotation:touch(screen)
  end
  client:succeed()
end

function commands.output(client, words)
  if #words ~= 1 then return "Usage: output {on|off|<num>}" end
  if words[1] ~= "on" and words[1] ~= "off" and not tonumber(words[1]) then return "invalid parameter..." end
  client:succeed()
end

function commands.sleep(client, words)
  if #words ~= 1 then return "Usage: sleep <secs>" end
  if not tonumber(words[1]) then return "invalid parameter..." end
  client.say(("sleeping %d seconds"):format(math.max(math.min(syntax.integer(words[1]), LONGEST_SLEEP), 1)))
  return "ignored (not fully implemented)"
end

local MENU_COMMANDS = {
  menu_add_item = { least = 3, takes = "<menuid> <newitemid> <type> [<text>] [<option>]+" },
  menu_set_item = { least = 3, takes = "<menuid> <itemid> {<option>}+" },
  menu_del_item = { least = 2, most = 2, takes = "<menuid> <itemid>" },
  menu_goto = { least = 1, most = 2, takes = "<menuid> [<predecessor_id>]" },
  menu_set_main = { least = 1, most = 1, takes = "<menuid>" },
}

for name, form in pairs(MENU_COMMANDS) do
  commands[name] = function(client, words)
    if #words < form.least or #words > (form.most or #words) then return ("Usage: %s %s"):format(name, form.takes) end
    client:succeed()
  end
end

return commands
