-- The slides that other programs add to a running sign. They follow the playlist's in the rotation, and
-- only those of the highest rank are shown. The playlist's own rank is 0.
local guests = {}

---@class vfd.Guest: vfd.Slide
---@field rank? integer without one it is hidden
---@field stays? boolean it takes no turns with others of its rank
---@field make_scene fun(): vfd.GuestScene

---@class vfd.GuestScene: vfd.Scene
---@field dimming? number the share of the sign's brightness that its last frame should have

---@class vfd.StandIn: vfd.Playlist one that plays only while no guest can
---@field stands_in true

---@class vfd.Guests: vfd.Guest[]
---@field leader? vfd.Guest the first to have the highest rank
local Guests = {}
Guests.__index = Guests

---@return vfd.Guests
function guests.new()
  return setmetatable({}, Guests)
end

--- A leader keeps its place against its equals.
function Guests:elect()
  local leader = self.leader and self.leader.rank and self.leader
  for _, guest in ipairs(self) do
    if guest.rank and not (leader and leader.rank >= guest.rank) then leader = guest end
  end
  self.leader = leader
end

--- Returns the place that it had.
---@param guest vfd.Guest
---@return integer?
function Guests:remove(guest)
  for place, other in ipairs(self) do
    if other == guest then
      table.remove(self, place)
      guest.rank = nil
      if guest == self.leader then self:elect() end
      return place
    end
  end
end

--- Whether no other guest keeps this one from the glass.
---@param guest vfd.Guest
---@return boolean
function Guests:admit(guest)
  local leader = self.leader
  if not leader or guest.rank ~= leader.rank then return false end
  return guest == leader or not leader.stays
end

--- Whether they keep a playlist from the glass.
---@param playlist vfd.Playlist|vfd.StandIn
---@return boolean
function Guests:displace(playlist)
  return self.leader ~= nil and (self.leader.rank > 0 or playlist.stands_in == true)
end

return guests
