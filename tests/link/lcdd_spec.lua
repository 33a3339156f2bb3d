local process = require "support.process"

describe("LCDd", function()
  it("drives the M202MD12BA emulator", function()
    local module <close>, port = process.emulate("m202md12ba"), process.free_port()
    local config = process.file(
      "LCDd.conf",
      ([[
[server]
DriverPath=%s/
Driver=serialVFD
Bind=127.0.0.1
Port=%d
User=%s
ServerScreen=no
Heartbeat=off
[serialVFD]
Type=3
Size=20x2
Custom-Characters=0
Device=%s
Speed=9600
]]):format(process.ok("dirname $(find /usr/lib -name serialVFD.so)"):sub(1, -2), port, process.ok("id -un"):sub(1, -2), module.link)
    )
    local _ <close> = process.start("/usr/sbin/LCDd -f -c " .. config)
    local session = process.file(
      "session",
      "hello\nscreen_add s\nscreen_set s -heartbeat off\nwidget_add s a string\nwidget_add s b string\n"
        .. "widget_set s a 1 1 {Hello from LCDd}\nwidget_set s b 13 2 {last row}\n"
    )
    local _ <close> = process.start(("socat -u FILE:%s,ignoreeof TCP:127.0.0.1:%d,retry=100,interval=0.1"):format(session, port))
    module:shows("Hello from LCDd     \n            last row\n")
    assert.falsy(module:errors():find("overrun"), module:errors())
  end)
end)
