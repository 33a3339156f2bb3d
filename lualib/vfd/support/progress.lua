-- Shows on standard error how far a long transfer has come.
local core = require "vfd.core"
local host = require "vfd.host"

local BAR_WIDTH = 30
local BAR_SECONDS = 0.1 -- between redraws
local RATE_SECONDS = 0.5 -- over which a rate is taken
local QUIET_SECONDS = 2 -- a log needs no lines for a transfer as short as this

---@param done integer
---@param total integer
---@param rate number bytes a second
---@return string
local function bar_line(done, total, rate)
  local filled = BAR_WIDTH * done // total
  local left = math.ceil((total - done) / rate)
  local bar = ("#"):rep(filled) .. ("-"):rep(BAR_WIDTH - filled)
  local percent = 100 * done // total
  return ("[%s] %3d%%  %d of %d bytes, %d:%02d left "):format(bar, percent, done, total, left // 60, left % 60)
end

--- The best rate so far, since an erase holds the first bytes up and would make the rest look slow.
---@return fun(done: integer, elapsed: number): number
local function rate_meter()
  local best, counted, counted_at = 0, 0, 0
  return function(done, elapsed)
    if elapsed - counted_at >= RATE_SECONDS then
      best = math.max(best, (done - counted) / (elapsed - counted_at))
      counted = done
      counted_at = elapsed
    end
    return math.max(best, done / elapsed)
  end
end

--- A bar on a terminal; elsewhere a line for each tenth, if it takes a while.
---@return fun(done: integer, total: integer)
return function()
  local terminal = host.terminal(2)
  local start = core.now()
  local shown_at, tenths = -math.huge, 0
  local rate_at = rate_meter()
  return function(done, total)
    local elapsed = core.now() - start
    if done == 0 or tenths == 10 then return end
    local rate = rate_at(done, elapsed)
    if terminal and (done == total or elapsed - shown_at > BAR_SECONDS) then
      io.stderr:write("\r", bar_line(done, total, rate), done == total and "\n" or "")
    elseif not terminal and elapsed > QUIET_SECONDS and 10 * done // total > tenths then
      io.stderr:write(bar_line(done, total, rate), "\n")
    else
      return
    end
    shown_at = elapsed
    tenths = 10 * done // total
  end
end
