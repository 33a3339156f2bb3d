-- A platform's departure board, fed by another program:
--   printf 'time=12:04\nto=Basel\nvia=Olten, Liestal\n' | vfdlua play --stdin departure_board.lua
return {
  {
    zones = {
      { text = "{time}", w = "30%", h = "50%" },
      { text = "{to}", x = "30%", h = "50%" },
      { marquee = "Calling at {via}", y = "50%", speed = 25 },
    },
    seconds = 30,
  },
  { clock = "%H:%M:%S", seconds = 5 },
  values = {
    time = { default = "--:--", stale = 600 },
    to = { default = "No service", stale = 600 },
    via = { default = "no stations", stale = 600 },
  },
}
