local helper = require "support.helper"
local process = require "support.process"

describe("an optional library #packaging #plain", function()
  local QR = [[local ok, err = pcall(function() display:canvas():qr(0, 0, "menu") end)
    print(ok, err.code, tostring(err), display:text("still here").model)]]

  --- What QR prints when the loader finds only this in place of libqrencode.
  local function with_library(make)
    local folder = process.folder()
    process.ok(make:format(folder .. "/libqrencode.so.4"))
    return (process.ok(("LD_LIBRARY_PATH=%s vfdlua -m gp1212a02a -d file:/dev/null -"):format(folder), QR))
  end

  it("that cannot be loaded is named with its package, and the program goes on", function()
    local out = with_library "echo broken > %s"
    assert.matches("^false\tunsupported\t.*cannot be loaded %(install libqrencode4%).*libqrencode.so.4.*\tgp1212a02a\n$", out)
  end)

  it("that is too old is named with the function that it lacks", function()
    assert.matches("needs QRcode_%w+, .*install a newer libqrencode4", with_library "cc -shared -x c /dev/null -o %s")
  end)

  it("is found without a .pc file if it is giflib", function()
    local build = process.folder()
    local pkg_config = process.file("pkg-config", 'case "$*" in *libgif*) exit 1 ;; esac; exec pkg-config "$@"')
    process.ok(("make -s -j4 CFLAGS=-O0 OPTIONAL=GIF:libgif PKG_CONFIG='sh %s' BUILD=%s %s/vfdlua"):format(pkg_config, build, build))
    local gif = build .. "/sign.gif"
    process.ok(("%s/vfdlua render -m gu140x16g --for 1s %s -o %s"):format(build, process.file("sign.txt", "Open"), gif))
    helper.holds("GIF89a", process.read(gif))
  end)
end)
