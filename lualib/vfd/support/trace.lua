-- Decoded traffic, for VFD_TRACE and the REPL's .trace.
local core = require "vfd.core"
local listing = require "vfd.support.listing"

local trace = {}

local BYTES_SHOWN = 12

--- A listener for display:listen("tap") that prints each command and reply, with its time.
---@param model string
---@param out? file* standard error by default
---@return fun(bytes: string, received: boolean, time: number)
function trace.tap(model, out)
  local decoder = core.decoder(model)
  ---@param time number
  ---@param arrow string
  ---@param bytes string
  ---@param meaning string
  local function print_line(time, arrow, bytes, meaning)
    local file = out or io.stderr
    file:write(("%10.6f %s %-39s %s\n"):format(time, arrow, listing.hex(bytes, BYTES_SHOWN), meaning))
  end
  return function(bytes, received, time)
    if received then
      local text = bytes:match("\2([ -~]*)\3")
      local meaning = text and listing.quote(text) or table.concat({ bytes:byte(1, BYTES_SHOWN) }, ", ")
      return print_line(time, "<", bytes, meaning)
    end
    for _, entry in ipairs(decoder:feed(bytes)) do
      print_line(time, ">", entry.bytes, entry.error or listing.call(model, entry, true))
    end
  end
end

--- The listener that VFD_TRACE asks for, if it does.
---@param model string
---@return function?
function trace.from_environment(model)
  local setting = os.getenv("VFD_TRACE") or ""
  return setting ~= "" and setting ~= "0" and trace.tap(model) or nil
end

return trace
