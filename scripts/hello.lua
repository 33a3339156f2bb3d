#!/usr/bin/env vfdlua
-- Text in the module's own font, then a gauge drawn on a canvas. It runs on all four modules.
display:clear():text("Hello from vfdlua\n21.5 °C, 48 % humid"):wait(1.5)

for step = 0, 40 do
  local percent = step * 100 // 40
  if vfd.models[display.model].capabilities.graphics then
    local c, half = display:canvas(), display.height // 2
    c:text(0, 0, percent .. "%", { width = c.width, height = half, fit = true, align = "center" })
    c:bar(0, half, c.width, half, percent / 100)
    display:show(c)
  else
    display:show { ("%11d%%"):format(percent), ("█"):rep(percent // 5) }
  end
  display:wait(0.04)
end
display:wait(1)
