-- A spinner for the GP1212A02A: 60 frames, of which 12 differ. Each of those is stored once.
-- vfdlua upload -m gp1212a02a --boot --run macros/animation.lua
local STEPS = 12

for frame = 0, 5 * STEPS - 1 do
  local c = display:canvas():text(76, 20, "Please wait", { size = 16 })
  for dot = 0, STEPS - 1 do
    local angle, age = 2 * math.pi * dot / STEPS, (frame - dot) % STEPS
    c:circle(36 + 24 * math.sin(angle), 32 - 24 * math.cos(angle), math.max(5 - age, 0), { fill = true })
  end
  display:show(c):wait(0.1)
end
