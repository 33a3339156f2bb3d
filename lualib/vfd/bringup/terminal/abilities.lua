-- Which graphics the terminal has. It is asked, once, since its name does not say.
local core = require "vfd.core"
local host = require "vfd.host"
local environment = require "vfd.support.environment"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"

local abilities = {}

local KINDS = { "text", "sixel", "kitty" }
local PATIENCE = 1 -- seconds, for a terminal that never answers
local SIXEL_ATTRIBUTE = "4"
local SMALL_CELL = { width = 6, height = 13 } -- assumed where none is given, so that a picture keeps to its room

-- Would kitty's protocol take one black pixel, how large is a character, and what are the device attributes? Every
-- terminal answers the last, so that ends the wait. One that prints a question instead has it rubbed out.
local QUESTIONS = "\0277" .. "\27_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\27\\" .. "\27[16t" .. "\27[c" .. "\0278\27[K"
local KITTY_ANSWER = "\27_Gi=31;([^\27]*)\27\\"
local CELL_ANSWER = "\27%[6;(%d+);(%d+)t"
local ATTRIBUTES_ANSWER = "\27%[%?([%d;]*)c"

local known_kind ---@type string?
local known_cell = SMALL_CELL
local typed = "" -- keys that came among the answers

---@return string
local function read_answers()
  local deadline = core.now() + PATIENCE
  local answers = ""
  while not answers:find(ATTRIBUTES_ANSWER) and core.now() < deadline do
    local ready = host.poll({ [0] = "r" }, deadline - core.now())[0]
    answers = answers .. (ready and host.read(0) or "")
  end
  return answers
end

---@param answers string
---@return string
local function kind_in(answers)
  if answers:match(KITTY_ANSWER) == "OK" and core.features.png then return "kitty" end
  local attributes = (answers:match(ATTRIBUTES_ANSWER) or "") .. ";"
  return attributes:find(";" .. SIXEL_ATTRIBUTE .. ";", 1, true) and "sixel" or "text"
end

--- Nil while it cannot be asked: from the background, or with keys waiting that are meant for another reader.
---@return string?
local function ask()
  local keyboard <close> = host.keyboard()
  if not keyboard or host.poll({ [0] = "r" }, 0)[0] then return nil end
  io.stdout:write(QUESTIONS)
  io.stdout:flush()
  local answers = read_answers()
  local height, width = answers:match(CELL_ANSWER)
  if height and tonumber(height) > 0 and tonumber(width) > 0 then
    known_cell = { width = tonumber(width), height = tonumber(height) }
  end
  typed = answers:gsub(KITTY_ANSWER, ""):gsub(CELL_ANSWER, ""):gsub(ATTRIBUTES_ANSWER, "")
  return kind_in(answers)
end

--- tmux claims sixel whatever the terminal outside it can do. It and screen take kitty's question for a title, and
--- the Linux console has neither kind.
---@return boolean
local function is_worth_asking()
  local name = os.getenv("TERM") or ""
  return not (name:find("^tmux") or name:find("^screen") or name == "linux")
end

--- The kind that VFD_PREVIEW names, if it does.
---@return string?
function abilities.chosen()
  local kind = environment.variable("VFD_PREVIEW")
  if kind and not tables.holds(KINDS, kind) then
    errors.fail("usage", "VFD_PREVIEW %s", words.not_among(kind, KINDS))
  end
  if kind == "kitty" and not core.features.png then
    errors.fail("unsupported", "VFD_PREVIEW=kitty needs PNG: install libpng-dev and build again")
  end
  return kind
end

---@return string kind "text", "sixel" or "kitty"
function abilities.graphics()
  known_kind = known_kind or abilities.chosen() or (not is_worth_asking() and "text") or ask()
  return known_kind or "text"
end

--- A character's width and height, in pixels.
---@return integer
---@return integer
function abilities.cell()
  local width, height = host.cell_size()
  return width or known_cell.width, height or known_cell.height
end

--- Takes the keys that were pressed while the terminal was answering.
---@return string
function abilities.take_keys()
  local keys = typed
  typed = ""
  return keys
end

return abilities
