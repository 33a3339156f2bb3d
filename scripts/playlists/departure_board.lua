-- A departure board. Another program rewrites the file, and the board follows it. For a web service, give instead:
--   url = "https://example.org/departures", json = "departures", columns = { "time", "to.name", "platform" }
return {
  { list = "{trains}", alt = "No departures", seconds = 20 },
  { clock = "%H:%M:%S" },
  values = { trains = { file = "departures.csv", every = 10, stale = 600 } },
}
