-- --format c on the AVRs of the Arduino Uno and Mega, in simavr.
local vfd = require "vfd"
local h = require "support.helper"
local process = require "support.process"

-- Its delay sleeps on a timer, which the simulator skips through.
local FIRMWARE = [[
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include "sign.h"
static volatile unsigned char ticked;
ISR(TIMER1_COMPA_vect) { ticked = 1; }
static void put(unsigned char byte) { loop_until_bit_is_set(UCSR0A, UDRE0); UDR0 = byte; }
static void pause(unsigned long ms) {
  TCCR1B = 0; TCNT1 = 0; OCR1A = 15999; TIMSK1 = _BV(OCIE1A); TCCR1B = _BV(WGM12) | _BV(CS10);
  sei();
  while (ms--) for (ticked = 0; !ticked;) sleep_mode();
  cli();
}
int main(void) {
  UCSR0A = _BV(U2X0); UBRR0 = (2000000L + BAUD / 2) / BAUD - 1; UCSR0B = _BV(TXEN0);
  vfd_sign_play(put, pause);
  sleep_mode();
}
]]

describe("--format c #plain #packaging", function()
  local simulator

  lazy_setup(function()
    simulator = process.path("uart_log")
    process.ok("cc -I/usr/include/simavr tests/programs/avr/uart_log.c -lsimavr -o " .. simulator)
  end)

  --- A module that has had the firmware's bytes at their times, those bytes, and the firmware's use of RAM.
  local function run(mcu, model, baud, flags, script)
    local folder = process.folder()
    process.write(folder .. "/main.cpp", FIRMWARE)
    local compile = ("vfdlua compile -m %s --baud %d %s %s -o "):format(model, baud, flags, process.file("sign.lua", script))
    local build = ("avr-g++ -mmcu=%s -DBAUD=%dL -Os -Wall -Wextra -Werror main.cpp -o main.elf"):format(mcu, baud)
    process.ok(("cd %s && %s sign.h && %s sign.raw && %s"):format(folder, compile, compile, build))
    local module, bytes = vfd.emulator(model, { baud = baud }), {}
    for time, byte in process.ok(("%s %s %s/main.elf"):format(simulator, mcu, folder)):gmatch("uart (%S+) (%d+)") do
      bytes[#bytes + 1] = string.char(tonumber(byte))
      module:feed(bytes[#bytes], tonumber(time))
    end
    assert.is_true(process.read(folder .. "/sign.raw") == table.concat(bytes))
    assert.same({}, module:diagnostics())
    local data, bss = process.ok("avr-size " .. folder .. "/main.elf"):match("\n%s*%d+%s+(%d+)%s+(%d+)")
    assert.is_true(data + bss < 16, "RAM")
    return module, #bytes
  end

  local function lines_of(model, script)
    local d = h.open(model)
    load("local display = ... " .. script)(d)
    return d:lines()
  end

  local PICTURE = "display:show(display:canvas():rect(1, 1, 70, 14):text(5, 4, 'Uno'))"
  local NOISE = [[for n = 1, %d do
    local t = {} for i = 1, 2048 do t[i] = string.char((i * i * n + i // 7 + n) %% 251) end
    display:show(require "vfd".canvas(256, 64, table.concat(t))):wait(n == 1 and 5 or 0.1)
  end]]

  it("stores a GP1212A02A sign that is larger than an Uno's RAM", function()
    local module, size = run("atmega328p", "gp1212a02a", 38400, "--boot", NOISE:format(2))
    module:wait(4):power_cycle():wait(3)
    assert.is_true(size > 4096)
    assert.same(lines_of("gp1212a02a", NOISE:format(1)), module:lines())
  end)

  it("keeps the GU126x32F's time for each byte of EEPROM", function()
    local module = run("atmega328p", "gu126x32f", 19200, "--boot", PICTURE)
    assert.same(lines_of("gu126x32f", PICTURE), module:wait(1):power_cycle():lines())
  end)

  for model, script in pairs {
    gu140x16g = "display:clear():brightness(50):text(('abcdefghij'):rep(4)):wait(0.7) " .. PICTURE,
    m202md12ba = "display:clear():text('Open'):wait(1.5):show { 'Back at', 'two' }",
  } do
    it("plays a stream to a " .. model, function()
      assert.same(lines_of(model, script), run("atmega328p", model, vfd.models[model].baud, "", script):lines())
    end)
  end

  it("splits more than 64 KB into arrays that a Mega can hold and reach", function()
    local _, size = run("atmega2560", "gp1212a02a", 38400, "--boot", NOISE:format(34))
    assert.is_true(size > 65536)
  end)

  it("keeps one array and its table of waits on other processors", function()
    local folder = process.folder()
    process.write(folder .. "/sign.lua", NOISE:format(20))
    process.write(folder .. "/main.c", [[#include <stdio.h>
      #include "sign.c"
      int main(void) { fwrite(vfd_sign, 1, sizeof vfd_sign, stdout); return vfd_sign_waits[0].ms == 0; }]])
    local build = "cd %s && vfdlua compile sign.lua -o sign.c && cc -std=c99 -Wall -Wextra -pedantic -Werror main.c && ./a.out"
    assert.is_true(process.ok(build:format(folder)) == process.ok(("vfdlua compile %s/sign.lua --format raw -o -"):format(folder)))
  end)
end)

describe("compile -o", function()
  it("says in one line what is used, for how long it runs, and how long it takes to upload", function()
    local script = process.file("a.lua", "display:text('a'):wait(2.5)")
    local _, err = process.ok(("vfdlua compile -m gp1212a02a %s -o %s"):format(script, process.path("a.vfdm")))
    assert.matches("^macro: %d+ of 65535 bytes; running time: 2.5 s; upload time: [%d.]+ s at 9600 baud\n$", err)
  end)
end)
