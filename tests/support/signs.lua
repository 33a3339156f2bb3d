-- Signs of the patterns that the compiler knows, for its specs and its benchmark. Each is a GP1212A02A script.
local vfd = require "vfd"

local signs = {}

local function screen() return vfd.canvas(256, 64) end

function signs.page(text)
  return screen():text(0, 0, text, { width = 256, height = 64, fit = true, align = "center", valign = "middle" })
end

function signs.blink(heading, offer, times)
  local dark = screen():text(0, 0, heading, { size = 24 })
  local lit = dark:copy():text(40, 28, offer, { size = 32 })
  return function(d)
    for _ = 1, times do
      d:show(lit):wait(0.5):show(dark):wait(0.5)
    end
  end
end

function signs.blink_in_labels(heading, offer, times)
  return function(d)
    for _ = 1, times do
      d:show(screen()):label(0, 0, heading, { size = 24 }):label(40, 32, offer, { size = 32 }):wait(0.5)
      d:show(screen()):label(0, 0, heading, { size = 24 }):wait(0.5)
    end
  end
end

function signs.typewriter(text)
  return function(d)
    for length = 1, #text do
      d:show(screen():text(0, 8, text:sub(1, length), { size = 16, width = 256, wrap = true })):wait(0.1)
    end
    d:wait(2)
  end
end

local function back_and_forth(distance, span)
  return span - math.abs(distance % (2 * span) - span)
end

function signs.bounce(text, step)
  local ball = vfd.canvas(16, 16):circle(7, 7, 7, { fill = true })
  return function(d)
    for distance = 0, 479, step do
      local ground = screen():text(60, 24, text, { size = 16 })
      d:show(ground:blit(ball, back_and_forth(distance, 240), back_and_forth(distance, 48))):wait(0.1)
    end
  end
end

function signs.wipe(first, second, step)
  local pages = { signs.page(first), signs.page(second) }
  return function(d)
    for from = 1, 2 do
      for width = step, 256, step do
        d:show(pages[from]:copy():blit(pages[3 - from]:copy(0, 0, width, 64), 0, 0, { pen = "overwrite" })):wait(0.1)
      end
      d:wait(2)
    end
  end
end

--- Ordinary words in an order that does not repeat.
function signs.prose(length)
  local words = { "rye", "Fresh", "spelt", "coffee", "and", "cake", "seven", "every", "morning", "stollen", "from", "4.50" }
  local list, state, size = {}, 7, 0
  while size < length do
    state = state * 1103515245 + 12345 & 0x7FFFFFFF
    list[#list + 1] = words[(state >> 16) % #words + 1]
    size = size + #list[#list] + 1
  end
  return table.concat(list, " "):sub(1, length)
end

--- For the GU126x32F.
function signs.menu(items, in_labels)
  return function(d)
    local frame = d:canvas():rect(0, 0, 126, 32)
    local target = in_labels and d:show(frame) or frame
    for i, item in ipairs(items) do
      target[in_labels and "label" or "text"](target, 4 + (i - 1) // 3 * 62, 3 + (i - 1) % 3 * 9, item)
    end
    if not in_labels then d:show(frame) end
  end
end

return signs
