-- A queue sign. Run it with --control queue.sock, and then call the next customer:
--   vfdlua set --control queue.sock number 42
return {
  {
    zones = { { text = "Now serving", w = "55%" }, { text = "{number}", x = "55%", size = 64, blink = 2 } },
    seconds = 20,
  },
  { text = "Please take a ticket", seconds = 3 },
  values = { number = { default = "--" } },
}
