-- Scenes that stand still, and turn their pages if they have several.
local marquee = require "vfd.signage.marquee"
local steps = require "vfd.signage.steps"

local pages = { usual_seconds = 5 } -- for a slide that does not say

local PAGE_SECONDS = 3 -- for each page of a text, if the slide does not say
local SHORTEST_PAGE = 1 -- and at least this, whatever it says

--- Calls `make` only when its argument is not the one before.
---@param make function
---@return function
function pages.remembering(make)
  local key, results
  return function(argument)
    if not results or argument ~= key then
      results = table.pack(make(argument))
      key = argument -- only now, since `make` may raise
    end
    return table.unpack(results, 1, results.n)
  end
end

--- Lays out what `source` gives whenever that changes, or the limit on its size does.
---@generic T
---@param source fun(): T
---@param lay_out fun(content: T, style: vfd.Style): vfd.Pages
---@param slide vfd.Slide
---@param page_seconds number
---@return vfd.Scene
---@return vfd.Pages first
function pages.scene(source, lay_out, slide, page_seconds)
  ---@param style vfd.Style
  ---@return fun(content: any): vfd.Pages
  local function layouts(style)
    return pages.remembering(function(content)
      local laid = lay_out(content, style)
      laid.draw = pages.remembering(laid.draw)
      return laid
    end)
  end
  local alone = layouts(slide)
  local current = alone
  local first = alone(source())
  local scene = { seconds = math.max(pages.usual_seconds, first.count * page_seconds) }
  if first.count > 1 then scene.least = first.count * SHORTEST_PAGE end

  function scene.size() return alone(source()).size end

  function scene.limit(most) current = layouts(setmetatable({ most = most }, { __index = slide })) end

  ---@param t number
  ---@return vfd.Picture, number?
  function scene.frame(t)
    local laid = current(source())
    if laid.count == 1 then
      scene.next_page = nil
      return laid.draw(1)
    end
    local length = math.max(slide.seconds or scene.seconds, laid.count * SHORTEST_PAGE)
    local step, due = steps.at(t, laid.count / length)
    function scene.next_page() return laid.draw((step + 1) % laid.count + 1), due end
    return laid.draw(step % laid.count + 1), due
  end

  return scene, first
end

--- Text that does not fit is paged, or scrolled if there is room for only one line.
---@param source fun(): string
---@param slide vfd.Slide
---@param stage vfd.Stage
---@param w integer
---@param h integer
---@return vfd.Scene
function pages.of_text(source, slide, stage, w, h)
  local function lay_out(text, style) return stage.surface.lay_out(text, style, w, h) end
  local scene, first = pages.scene(source, lay_out, slide, PAGE_SECONDS)
  if first.count == 1 or first.rows > 1 or source():find("\n") then return scene end
  scene = marquee.new(source, slide, stage, w, h)
  scene.least = scene.seconds
  scene.owes = "first"
  return scene
end

return pages
