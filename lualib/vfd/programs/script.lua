-- Runs scripts as lua does, with the global `display`.
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"

local script = {}

--- Sets the globals that a script draws with. `macro` and `image` matter only to the compiler; here
--- they let its sources run as they are.
---@param display vfd.Display
---@param path? string
function script.set_globals(display, path)
  rawset(_G, "display", display)
  rawset(_G, "macro", function(_, draw) draw(display) end)
  rawset(_G, "image", function(_, canvas) return canvas end)
  if path then package.path = files.search_path(path) end
end

--- Adds the script's own frames to a plain Lua error.
---@param err any
---@return any
local function with_traceback(err)
  if type(err) ~= "string" then return err end
  return (debug.traceback(err, 2):gsub("\n\t%[C%]: in function 'xpcall'\n\tlualib/vfd/programs/script.*", ""))
end

---@param chunk function
---@param ... any
---@return any
function script.call(chunk, ...)
  local ok, result = xpcall(chunk, with_traceback, ...)
  if not ok then error(result, 0) end
  return result
end

--- Runs a line of code from the command line.
---@param code string
function script.run_line(code)
  local chunk, message = load(code, "=(command line)", "t")
  if not chunk then errors.fail("syntax", "%s", message) end
  script.call(chunk)
end

--- Requires "MODULE" into the global of that name, or "GLOBAL=MODULE" into another.
---@param text string
function script.require_global(text)
  local global, module = text:match("^([^=]*)=(.*)$")
  rawset(_G, global or text, script.call(require, module or text))
end

--- Makes os.exit close the display first, so that no command is cut short.
---@param display vfd.Display
function script.close_on_exit(display)
  local exit = os.exit
  rawset(os, "exit", function(status)
    display:close()
    exit(status, true)
  end)
end

return script
