-- What `make run` shows: a script on the emulator, and then a macro that runs with no script at all.
local here = arg[0]:match("^.*/") or "./"

print("1. scripts/hello.lua, running on the emulator:")
dofile(here .. "hello.lua")

print("2. Compiling macros/shop_sign.lua as a boot macro, and uploading it.")
local program = vfd.compile(display.model, here .. "../macros/shop_sign.lua", { boot = true })
display:clear():upload(program)
print(("   It takes %d bytes of the module's flash."):format(program:size()))

print("3. Switching the module off and on. From here it is sent nothing:")
local sent = display:stats().bytes
display:power_cycle()
for _ = 1, 8 do
  display:wait(1)
end
print(("   Bytes sent since the power cycle: %d."):format(display:stats().bytes - sent))
