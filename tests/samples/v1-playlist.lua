-- A playlist with every key of the first format. It must open unchanged in every release.
return {
  "Plain",
  { text = "{greeting}", seconds = 2, font = "5x7", size = 8, align = "left", transition = "wipe" },
  { clock = "%H:%M", when = { days = "Mon-Fri", from = "9:00", to = "5:30pm", dates = "2026-01-01..2026-12-31" } },
  { marquee = "Moving", speed = 50, seconds = 3 },
  { image = "v1-playlist.pbm", invert = true, dither = false, alt = "Picture" },
  { file = "v1-playlist.txt", encoding = "UTF-8" },
  { qr = "1", alt = "Code" },
  { draw = function(c, t) c:rect(0, 0, 8 + t, 8) end, fps = 1, alt = "Drawing" },
  { zones = { { text = "Top", x = 0, y = 0, w = "100%", h = "50%" }, { text = "{count}", y = "50%" } } },
  seconds = 4, transition = "cut", font = "5x7", encoding = "UTF-8", redraw = 600, drift = 120,
  brightness = { { from = "22:00", to = "6:00", percent = 30 } },
  off = { days = "sun" },
  values = {
    greeting = "Hello",
    count = { read = function() return 21500 end, every = 5, stale = 60, default = "--", scale = 0.001,
      format = "%.1f" },
    note = { file = "v1-playlist.txt" },
  },
}
