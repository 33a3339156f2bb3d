-- A GP1212A02A on the kernel's uhid. It logs each report to /reports, and is unplugged when it ends.
local host = require "vfd.host"
local CREATE, OUTPUT, INPUT, USB = 11, 6, 12, 3
local DESCRIPTOR = require "vfd.bringup.capture".parse_hex [[06 7F FF 09 06 A1 01 09 80 15 00 26 FF 00 75 08 95 01 81 02
  09 81 95 3F 81 02 09 80 95 01 91 02 09 82 95 3F 91 02 C0]]

local log, fd = assert(io.open("/reports", "wb")), 3 -- its caller opens /dev/uhid
host.write(
  fd,
  string.pack("<I4c128c64c64I2I2I4I4I4I4", CREATE, "VFD", arg[2], "", #DESCRIPTOR, USB, 0x1008, tonumber(arg[1], 16), 0, 0) .. DESCRIPTOR
)
while true do
  host.poll({ [fd] = "r" }, 60)
  local event = host.read(fd)
  if #event > 0 and string.unpack("<I4", event) == OUTPUT then
    local report = event:sub(5, 69)
    log:write(report):flush()
    if report:sub(3, 2 + report:byte(2)) == "\x1B\x6A\x49\x44" then
      host.write(fd, string.pack("<I4I2c64", INPUT, 64, "\x07\x0200.10\x03"))
    end
  end
end
