-- From starting the interpreter to its exit after one command, which bounds the time to the first byte.
local bench = require "support.bench"
local process = require "support.process"

local function milliseconds(command)
  local out = process.path("times.csv")
  process.ok(("hyperfine -N -w 20 -r 200 --export-csv %s %s"):format(out, process.quote(command)))
  return 1000 * process.read(out):match("\n.*,([^,]+),[^,]+,[^,]+,[^,]+,[^,]+\n$")
end

-- An empty program that is linked with the same libraries.
local empty = process.path("empty")
process.ok(
  ("cc -x c - -x none -o %s -Wl,--no-as-needed $(ldd %s | grep -o '=> /[^ ]*' | cut -c 4-)"):format(empty, process.vfdlua),
  "int main(void) { return 0; }"
)
local lua, loading = milliseconds("lua5.4 -e ''"), milliseconds(empty) - milliseconds("true")
local ours = milliseconds([[vfdlua -m m202md12ba -d file:/dev/null -e 'display:text "x"']])
bench.report(ours <= 3 * lua + loading, "start-up: %.1f ms; lua5.4 takes %.1f ms, and loading the libraries %.1f ms", ours, lua, loading)
bench.finish()
