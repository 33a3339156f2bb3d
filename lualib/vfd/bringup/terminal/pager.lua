-- Text for a person to read: wrapped to the terminal's width, and a screenful at a time.
local core = require "vfd.core"
local host = require "vfd.host"
local console = require "vfd.support.console"
local environment = require "vfd.support.environment"
local errors = require "vfd.support.errors"

local pager = {}

local PROMPT = "\27[7m-- more (%d%%): Space for a page, Enter for a line, q to stop --\27[0m"
local RUB_OUT = "\r\27[K"
local CURSOR_DOWN = "\27[B"
local STOPS = { q = true, Q = true, ["\27"] = true, ["\4"] = true } -- and Esc, and Ctrl-D
local LINE_KEYS = { ["\n"] = true, ["\r"] = true, j = true, [CURSOR_DOWN] = true, ["\27OB"] = true }
local SEQUENCE_SECONDS = 0.05 -- the rest of an arrow key's bytes come within this

--- How far to indent the rest of a line: to its last column, where two spaces or more set columns apart.
---@param line string
---@param columns integer
---@return integer
local function hanging_indent(line, columns)
  local before_last_column = line:sub(1, columns // 2):match("^.*  %f[%S]")
  return before_last_column and #before_last_column or 0
end

--- Breaks a line at spaces, or where there is none, at the edge.
---@param line string UTF-8
---@param columns integer
---@param lines string[] to add to
local function add_wrapped(line, columns, lines)
  local hanging = (" "):rep(hanging_indent(line, columns))
  local indent, start = "", 1
  repeat
    local edge = utf8.offset(line, columns - #indent + 1, start) or #line + 1
    local space = edge <= #line and line:sub(start, edge):match("^.*%S() ")
    local cut = space and start + space - 1 or edge
    table.insert(lines, indent .. line:sub(start, cut - 1))
    indent, start = hanging, line:find("[^ ]", cut)
  until not start
end

---@param text string UTF-8
---@param columns integer
---@return string[]
function pager.wrap(text, columns)
  local lines = {}
  for line in text:gmatch("[^\n]*") do
    add_wrapped(line, columns, lines)
  end
  return lines
end

--- One key, leaving any that follow it for the next reader. The end of input is a "q".
---@return string
local function read_key()
  local key = host.read(0, 1) or "q"
  while (key == "\27" or key:find("^\27[[O][%d;]*$")) and host.poll({ [0] = "r" }, SEQUENCE_SECONDS)[0] do
    key = key .. (host.read(0, 1) or "q")
  end
  return key
end

--- How many more lines the reader wants; 0 to stop.
---@param percent integer shown so far
---@param page integer
---@return integer
local function ask_for_more(percent, page)
  local _ <close> = errors.finally(function() console.write(RUB_OUT) end)
  console.write("\27[?7l", PROMPT:format(percent), "\27[?7h")
  local key = read_key()
  if STOPS[key] then return 0 end
  return LINE_KEYS[key] and 1 or page
end

---@param command string the user's own, for the shell
---@param lines string[]
---@return boolean
local function run_pager(command, lines)
  local path = os.tmpname()
  local _ <close> = errors.finally(function() os.remove(path) end)
  core.write_file(path, table.concat(lines, "\n") .. "\n")
  io.stdout:flush()
  local _, how, status = os.execute(("(%s) < %s"):format(command, path))
  return not (how == "exit" and status >= 126) -- the shell's codes for a command that cannot be run
end

--- The columns and rows of a terminal that can be drawn on; nothing for any other output.
---@return integer?
---@return integer?
function pager.size()
  if os.getenv("TERM") == "dumb" then return nil end
  return host.terminal(1)
end

--- Prints lines that each fit the terminal's width.
---@param lines string[]
function pager.show_lines(lines)
  local _, rows = pager.size()
  local page = rows and host.terminal(0) and math.max(rows - 1, 1) or #lines
  local command = environment.variable("PAGER")
  if #lines > page and command and run_pager(command, lines) then return end
  local keyboard <close> = #lines > page and host.keyboard() or nil
  local wanted = keyboard and page or #lines
  local shown = 0
  while wanted > 0 do
    local last = math.min(shown + wanted, #lines)
    console.write(table.concat(lines, "\n", shown + 1, last), "\n")
    shown = last
    wanted = shown < #lines and ask_for_more(shown * 100 // #lines, page) or 0
  end
end

--- Prints text, and a newline. What is no terminal gets it as it is.
---@param text string
function pager.show(text)
  local columns = pager.size()
  pager.show_lines(columns and pager.wrap(text, columns) or { text })
end

return pager
