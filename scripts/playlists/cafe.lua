-- A café's window sign. Try it with: vfdlua play scripts/playlists/cafe.lua
return {
  { text = "Aurora Coffee", seconds = 4, transition = "wipe" },
  { text = "Breakfast\nuntil 11", when = { from = "7:00", to = "11:00" } },
  { text = "Soup of the day", when = { days = "mon-fri", from = "11:30", to = "2pm" } },
  { marquee = "Today: rye, spelt, sourdough", speed = 50 },
  { file = "specials.txt", seconds = 6, transition = "slide" },
  { clock = "%H:%M", seconds = 4 },
  { qr = "https://example.org/menu", alt = "example.org/menu" },
  brightness = { { from = "19:00", to = "7:00", percent = 40 } },
  off = { from = "1:00", to = "5:00" },
  drift = true,
}
