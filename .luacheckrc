std = "lua54"
max_line_length = 120
exclude_files = { "build" }

local script = { read_globals = { "vfd", "display", "macro", "image" } }
files["macros"], files["scripts"], files["tests/bench"], files["tests/fuzz"], files["tests/kernel"] =
  script, script, script, script, script
files["tests"] = { std = "+busted", max_line_length = 155 } -- for shell commands and byte strings
