-- One client's session: what it holds, within its limits, and the way to answer it.
local client = {}

---@class vfd.LcdClient
---@field service vfd.LcdService
---@field say fun(line: string)
---@field screens table<string, vfd.LcdScreen>
---@field keys table<string, "shared"|"exclusive">
---@field held table<string, integer> how much it has of each thing that is limited
---@field backlight string
---@field greeted? boolean
---@field leaving? boolean its connection is to be closed
local Client = {}
Client.__index = Client

--- Returns why it was refused, or nothing if it has answered by itself. The words are those after its name.
---@alias vfd.LcdCommand fun(client: vfd.LcdClient, words: string[]): string?

local MOST = { screens = 64, widgets = 1024, keys = 64, ["bytes of text"] = 65536 }
local LONGEST_NAME = 128

---@param service vfd.LcdService
---@param say fun(line: string)
---@return vfd.LcdClient
function client.new(service, say)
  return setmetatable({ service = service, say = say, screens = {}, keys = {}, held = {}, backlight = "on" }, Client)
end

--- Counts more or fewer of a thing. Returns a refusal instead if that would pass the limit.
---@param things string
---@param more integer
---@return string?
function Client:hold(things, more)
  local total = (self.held[things] or 0) + more
  if total > MOST[things] then return ("A client may have at most %d %s"):format(MOST[things], things) end
  self.held[things] = total
end

--- The same for a new thing that has a name. Names are sent back, so none may break a line.
---@param things string
---@param name string
---@return string?
function Client:hold_named(things, name)
  if #name > LONGEST_NAME or name:find("[\0-\31\127]") then
    return ("A name must have at most %d bytes, and no control character"):format(LONGEST_NAME)
  end
  return self:hold(things, 1)
end

---@param reason string
function Client:refuse(reason)
  self.say("huh? " .. reason)
end

function Client:succeed()
  self.say("success")
end

return client
