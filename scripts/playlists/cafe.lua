-- A café's window sign. Try it with: vfdlua play scripts/playlists/cafe.lua
return {
  { image = "logo.pbm", alt = "Aurora\nCoffee and bread", seconds = 4, transition = "wipe" },
  { text = "Breakfast until 11", when = { from = "7:00", to = "11:00" } },
  { list = "prices.csv", transition = "slide" },
  { file = "specials.txt", when = { days = "mon-fri", from = "11:30", to = "2pm" } },
  { marquee = "Today: rye, spelt, sourdough", speed = 50 },
  { zones = { { clock = "%A %H:%M" }, "Open until 19:00" }, seconds = 4 },
  {
    zones = { { qr = "https://example.org", w = "30%" }, { text = "Scan for our menu", x = "30%" } },
    alt = "Our menu is at\nexample.org",
  },
  brightness = { { from = "19:00", to = "7:00", percent = 40 } },
  off = { from = "1:00", to = "5:00" },
  drift = true,
}
