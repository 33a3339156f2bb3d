-- A queue sign. Run it with --control queue.sock, and then call the next customer:
--   vfdlua set --control queue.sock number 42
return {
  { text = "Now serving {number}", seconds = 20 },
  { text = "Please take a ticket", seconds = 3 },
  values = { number = { default = "--" } },
}
