-- What a music player might show from its luv loop: a scrolling title, a progress bar and a clock.
--   lua5.4 scripts/now_playing.lua gp1212a02a /dev/ttyUSB0
-- With no device it draws the emulator's screen as each song ends.
local uv = require "luv"
local vfd = require "vfd"

local SONGS = {
  { title = "Clair de lune - Claude Debussy", seconds = 20 },
  { title = "The Entertainer - Scott Joplin", seconds = 15 },
}

local model, device = arg[1] or "gp1212a02a", arg[2] or "emu"
local glass = assert(vfd.open(model, device, { background = true, reconnect = true }))
local song, started

local function progress(canvas)
  local fraction = (uv.now() - started) / 1000 / song.seconds
  canvas:bar(0, canvas.height // 2 - 3, canvas.width - 4, 6, math.min(fraction, 1))
end

local player = vfd.player(glass, {
  {
    zones = {
      { marquee = "{title}", h = "50%", speed = 25 },
      { draw = progress, fps = 2, alt = "Now playing", y = "50%", w = "65%" },
      { clock = "%H:%M", x = "65%", y = "50%" },
    },
  },
})

-- The player says when it is next due. After a change, step it at once.
local frames = uv.new_timer()
local function step()
  frames:start(math.ceil(player:step() * 1000), 0, step)
end

local songs = uv.new_timer()
local function play(number)
  if song and device == "emu" then print(table.concat(glass:lines(), "\n")) end
  song = SONGS[number]
  if not song then return uv.stop() end
  started = uv.now()
  player:set("title", song.title)
  step()
  songs:start(song.seconds * 1000, 0, function() play(number + 1) end)
end

play(1)
uv.run()
glass:close()
frames:close()
songs:close()
uv.run()
