-- The next train at a platform, fed by another program:
--   printf 'time=12:04\nto=Basel\nvia=Olten, Liestal\n' | vfdlua play --stdin platform.lua
return {
  {
    zones = {
      { text = "{time}", w = "35%", h = "50%", align = "left" },
      { text = "{to}", x = "35%", h = "50%", align = "right" },
      { marquee = "Calling at {via}", y = "50%", speed = 25 },
    },
    seconds = 30,
  },
  values = {
    time = { default = "--:--", stale = 600 },
    to = { default = "No service", stale = 600 },
    via = { default = "no stations", stale = 600 },
  },
}
