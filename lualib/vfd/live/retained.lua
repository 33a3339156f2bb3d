-- Tells news from what a broker sends again at each subscription.
-- A live message does not say whether it was also retained, so its topic is subscribed to again to find out.

---@class vfd.TopicMemory
---@field retained? string
---@field live? string the last live payload, until the broker has said what it retains
---@field connection? integer the one in which a live message last came

---@class vfd.Retained
---@field topics table<string, vfd.TopicMemory>
---@field count integer
---@field doubtful table<string, boolean> topics to subscribe to again
---@field connection integer
local Retained = {}
Retained.__index = Retained

local retained = {}

local MOST_TOPICS = 4000 -- past this, what comes on another topic always counts as news

---@return vfd.Retained
function retained.new()
  return setmetatable({ topics = {}, count = 0, doubtful = {}, connection = 0 }, Retained)
end

function Retained:reconnected()
  self.connection = self.connection + 1
  self.doubtful = {}
end

--- Notes a message, and says whether it is news.
---@param topic string
---@param payload string
---@param was_retained boolean
---@return boolean
function Retained:is_news(topic, payload, was_retained)
  if not self.topics[topic] then
    if self.count >= MOST_TOPICS then return true end
    self.topics[topic] = {}
    self.count = self.count + 1
  end
  local memory = self.topics[topic]
  if was_retained then
    local is_known = payload == memory.retained or payload == memory.live or memory.connection == self.connection
    memory.retained = payload
    memory.live = nil
    return not is_known
  end
  memory.live = payload
  memory.connection = self.connection
  self.doubtful[topic] = true
  return true
end

--- Makes what is retained under a filter news again, for a value that has only now been declared.
---@param matches fun(topic: string): boolean
function Retained:forget(matches)
  for topic in pairs(self.topics) do
    if matches(topic) then self.topics[topic] = {} end
  end
end

--- The topics that have had a live message since the last call.
---@return table<string, boolean>
function Retained:take_doubtful()
  local topics = self.doubtful
  self.doubtful = {}
  return topics
end

return retained
