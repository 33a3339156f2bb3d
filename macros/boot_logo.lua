-- A logo that the GU126x32F shows from power-up, until the host has something to say.
-- vfdlua upload -m gu126x32f --boot --run macros/boot_logo.lua
local c = display:canvas()

c:rect(6, 6, 20, 20, { fill = true }):circle(15, 15, 5, { fill = true, pen = "clear" })
c:rect(32, 24, 88, 2, { fill = true })
display:show(c)

-- The module's own letters cost a byte each, far less than their dots would.
display:outline_set(0, 0, 126, 32):font("10x14"):cursor(34, 21):text("ACME 90")
