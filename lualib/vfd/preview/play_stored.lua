-- Stores a program in an emulated module for the preview, and lets the module run it with no host.
local tables = require "vfd.support.tables"
local program = require "vfd.programs.program"
local upload = require "vfd.programs.upload"
local run = require "vfd.preview.run"

local MOST_COSTS = 8

--- The lines that cost most.
---@param playing vfd.Run
---@param stored vfd.Program
---@return vfd.Place[] each with its `bytes`
local function costs_of(playing, stored)
  local costs = {}
  for i = 1, math.min(#stored.costs, MOST_COSTS) do
    costs[i] = playing.places:find(stored.costs[i].where)
    costs[i].bytes = stored.costs[i].bytes
  end
  return costs
end

--- A key that sorts frame2 before frame10.
---@param name string
---@return string
local function by_number(name)
  return (name:gsub("%d+", function(digits) return ("0"):rep(20 - #digits) .. digits end)) .. name
end

--- What a host could ask the module for: each macro, and each named image.
---@param display vfd.Display
---@param stored vfd.Program
---@return {title: string, kind: string}[]
---@return function[] what starts each
local function contents_of(display, stored)
  local storage, listed, starts = program.storage(stored.model), {}, {}
  for _, slot in ipairs(tables.keys(stored.macros)) do
    local title = slot == storage.boot_slot and "At power-up" or "Slot " .. slot
    table.insert(listed, { title = title, kind = "macro" })
    table.insert(starts, function() storage.run(display, stored, slot) end)
  end
  local names = storage.draw and tables.keys(stored.images) or {}
  table.sort(names, function(a, b) return by_number(a) < by_number(b) end)
  for _, name in ipairs(names) do
    table.insert(listed, { title = name, kind = "image" })
    table.insert(starts, function() storage.draw(display:clear(), stored.images[name], 0, 0) end)
  end
  return listed, starts
end

--- It never returns.
---@param playing vfd.Run
---@param stored vfd.Program
return function(playing, stored)
  local storage = program.storage(stored.model)
  local display = upload.upload(playing:open(), stored)
  local listed, starts = contents_of(display, stored)
  local chosen = starts[playing.plan.slide] and playing.plan.slide or 1
  local pending = starts[chosen]
  playing:tell("outline", { slides = listed, stores = stored:stores(), costs = costs_of(playing, stored) })
  function playing.progress() return { slide = chosen } end
  function playing.orders.slide(order)
    pending = starts[order.index]
    chosen = pending and order.index or chosen
  end
  function playing.orders.power()
    chosen = stored.macros[storage.boot_slot] and 1 or nil
    pending = function() display:power_cycle() end
  end
  if not stored.macros[storage.boot_slot] then
    playing:note("nothing runs at power-up: a host must ask for what the module holds, as the timeline does")
  end
  local now = 0
  while true do
    if pending then pending() end
    pending = nil
    display:wait(run.slice)
    now = now + run.slice
    playing:reach(display, now)
  end
end
