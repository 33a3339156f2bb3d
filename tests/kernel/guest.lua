-- Runs inside QEMU: the real hidapi, libserialport and i2c-dev against the kernel's own devices.
local bytes = require "vfd.bringup.capture".parse_hex

local function check(name, test)
  local ok, err = pcall(test)
  print(ok and "ok " .. name or ("FAILED %s: %s"):format(name, err))
end

local function await(test)
  for _ = 1, 300 do
    if test() then return end
    os.execute("sleep 0.1")
  end
  error("gave up waiting", 2)
end

local function attached()
  for _, entry in ipairs(vfd.list()) do
    if entry.kind == "hid" then return entry end
  end
end

--- uhid holds only 32 reports, so the module runs ahead of all else.
local function start(product, socket, pid_file)
  local command = "chrt -f 1 vfdlua -m gp1212a02a -d file:/dev/null /uhid.lua %s %s 3<>/dev/uhid & echo $! > %s"
  os.execute(command:format(product, socket, pid_file))
end

local function plug(product)
  start(product, "usb-1", "/pid")
  await(attached)
end

local function unplug()
  os.execute("kill -KILL $(cat /pid)")
  await(function() return not attached() end)
end

local function reports()
  local file <close> = assert(io.open("/reports", "rb"))
  return file:read("a")
end

--- What a module would show after the reports so far.
local function glass()
  local module = vfd.emulator("gp1212a02a")
  module:feed(require "vfd.bringup.capture".strip_hid(reports()))
  return module:screen()
end

plug("1015")
check("hid: listed, found by its IDs, and asked for its ID", function()
  assert(attached().usb == "1008:1015")
  local d <close> = assert(vfd.open("gp1212a02a", "hid"))
  assert(d:id() == "00.10")
  assert(select(3, vfd.open("gp1212a02a", attached().device)) == "locked")
end)

check("hid: a full frame is 33 reports", function()
  local d <close> = assert(vfd.open("gp1212a02a", attached().device))
  d:id()
  local before = #reports()
  d:raw(bytes "1B 4A 30 00 00 30 00 08" .. ("\x55"):rep(2048)):id()
  local sent = reports():sub(before + 1)
  assert(sent:sub(1, 10) == bytes "00 40 1B 4A 30 00 00 30 00 08")
  assert(sent:sub(32 * 65 + 1, 32 * 65 + 2) == bytes "00 28")
end)

check("hid: an unplug is a coded error", function()
  local d <close> = assert(vfd.open("gp1212a02a", "hid"))
  unplug()
  assert(select(2, pcall(d.text, d, "x")).code == "disconnected")
  assert(select(3, vfd.open("gp1212a02a", "hid")) == "not_found")
end)

check("hid: the picture is back after a replug", function()
  plug("1013")
  local d <close> = assert(vfd.open("gp1212a02a", "hid", { reconnect = true }))
  local picture = d:canvas():circle(100, 30, 20)
  d:show(picture)
  unplug()
  plug("1013")
  await(function() return d:connected() end)
  d:id()
  assert(glass() == picture and d:stats().reconnects == 1)
end)

check("hid: a path follows its module, and no other device that takes its number", function()
  local function present(node) return os.execute("test -e /dev/" .. node) end
  unplug()
  plug("1013")
  local d <close> = assert(vfd.open("gp1212a02a", "hid:/dev/hidraw0", { reconnect = true }))
  unplug()
  assert(not d:connected())
  start("1013", "usb-2", "/twin")
  await(function() return present("hidraw0") end)
  assert(not d:connected())
  start("9999", "usb-3", "/stranger")
  await(function() return present("hidraw1") end)
  assert(select(2, vfd.open("gp1212a02a", "hid:/dev/hidraw1")):find("1008:9999, not a GP1212A02A", 1, true))
  start("1013", "usb-1", "/pid")
  await(function() return d:connected() end)
  assert(d:id() == "00.10" and select(3, vfd.open("gp1212a02a", "hid:/dev/hidraw2")) == "locked")
  os.execute("kill -KILL $(cat /twin /stranger)")
end)

check("serial: hardware flow control is really on, or really off", function()
  for _, case in ipairs { { "-crtscts", "cts", "crtscts" }, { "crtscts", "none", "-crtscts" } } do
    assert(os.execute("stty -F /dev/ttyS2 " .. case[1]))
    local _ <close> = assert(vfd.open("gu140x16g", "/dev/ttyS2", { flow = case[2] }))
    assert(io.popen("stty -a -F /dev/ttyS2"):read("a"):match("%-?crtscts") == case[3])
  end
end)

check("serial: the baud rate is set, and a ready line is the handshake", function()
  local d <close> = assert(vfd.open("gu140x16g", "/dev/ttyS2", { baud = 115200 }))
  assert(d:text("x"):flush():stats().flow == "cts")
  assert(os.execute("stty -F /dev/ttyS2 | grep -q 115200"))
end)

check("serial: a stuck handshake is a timeout", function()
  local d <close> = assert(vfd.open("m202md12ba", "/dev/ttyS1", { flow = "cts", timeout = 0.2 }))
  assert(select(2, pcall(function() d:text("x"):flush() end)).code == "timeout")
end)

check("serial: text and a reply", function()
  local d <close> = assert(vfd.open("m202md12ba", "/dev/ttyS1", { flow = "none" }))
  assert(d:clear():text("Real UART"):id() == "M202MD12BA")
end)

check("i2c: bytes reach address 70h", function()
  local d <close> = assert(vfd.open("gp1212a02a", "i2c:/dev/i2c-0"))
  d:wait(0.1):raw(bytes "1B 4A 43 44"):flush()
  assert(select(2, pcall(d.id, d)).code == "unsupported")
  local registers = io.popen("for r in 0x1b 0x1c 0x1d; do i2cget -f -y 0 0x70 $r 2>&1; done"):read("a")
  assert(registers == "0x4a\n0x43\n0x44\n", registers)
end)
print("finished")
