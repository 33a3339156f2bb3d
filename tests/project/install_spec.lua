local helper = require "support.helper"
local process = require "support.process"

--- Runs a script, a playlist and a compile from an installed prefix, away from the checkout.
local function try(prefix)
  local out = process.ok(
    ([[cd %s && cp %s/scripts/playlists/* %s/macros/shop_sign.lua . && export PATH=%s/bin:/usr/bin:/bin
    LUA_PATH='%s/share/lua/5.4/?.lua;%s/share/lua/5.4/?/init.lua' LUA_CPATH='%s/lib/lua/5.4/?.so' lua5.4 -e '
      vfd = require "vfd" print(vfd.open("m202md12ba"):text("from lua"):lines()[1], #vfd.compile("gp1212a02a", "shop_sign.lua"):dump())' &&
    vfdlua -m m202md12ba -e 'display:text "from vfdlua"' && vfdlua play cafe.lua --log --for 5s &&
    vfdlua compile --boot shop_sign.lua -o sign.vfdm && head -c 4 sign.vfdm]]):format(
      process.folder(),
      process.root,
      process.root,
      prefix,
      prefix,
      prefix,
      prefix
    )
  )
  for _, words in ipairs { "from lua", "from vfdlua", "slide 1", "VFDM" } do
    helper.holds(words, out)
  end
end

describe("installing #packaging #plain", function()
  local source

  lazy_setup(function()
    local folder = process.folder()
    process.ok(("make -s dist BUILD=%s && cd %s && tar -xzf vfdlua-*.tar.gz --strip-components=1"):format(folder, folder))
    source = folder
  end)

  it("works by make, from the tarball, and is undone by uninstall", function()
    local stage = process.folder()
    local make = ("make -s -j4 -C %s CFLAGS=-O0 PREFIX=/opt/v DESTDIR=%s "):format(source, stage)
    process.ok(make .. "install")
    local prefix = stage .. "/opt/v"
    try(prefix)
    helper.holds("ExecStart=/opt/v/bin/vfdlua", process.read(prefix .. "/lib/systemd/system/vfdlua.service"))
    helper.holds("1008", process.read(prefix .. "/lib/udev/rules.d/70-vfdlua.rules"))
    assert(loadfile(prefix .. "/share/vfdlua/stubs/vfd.lua"))
    local manual, warnings = process.ok("groff -ww -man -Tascii -P-cbou " .. prefix .. "/share/man/man1/vfdlua.1")
    assert.equal("", warnings)
    helper.holds("--dry-run", manual)
    assert.equal("upload\n--dry-run\n", (process.ok(
      "bash",
      ([[. %s/share/bash-completion/completions/vfdlua
      COMP_WORDS=(vfdlua up) COMP_CWORD=1; _vfdlua vfdlua; echo $COMPREPLY
      COMP_WORDS=(vfdlua upload --dr) COMP_CWORD=2; _vfdlua vfdlua; echo $COMPREPLY]]):format(prefix)
    )))
    process.ok(make .. "uninstall")
    assert.equal("", (process.ok("find " .. stage .. " -type f")))
  end)

  it("works as a Debian package", function()
    local stage = process.folder()
    local deb = source .. "/" .. process.read("README.md"):match("apt install (%S+%.deb)")
    process.ok("make -s -j4 CFLAGS=-O0 deb -C " .. source)
    local depends = process.ok(("dpkg-deb -x %s %s && dpkg-deb -f %s Depends"):format(deb, stage, deb))
    helper.holds("libhidapi-hidraw0", depends)
    helper.holds("libserialport0", depends)
    assert.is_nil(depends:find("libqrencode"))
    helper.holds("libqrencode4", (process.ok(("dpkg-deb -f %s Recommends"):format(deb))))
    try(stage .. "/usr")
  end)

  it("takes Lua's headers from where luarocks says, and names a library that is missing", function()
    local headers, tree = process.folder(), process.folder()
    process.ok(("cp $(pkg-config --variable=includedir lua5.4)/lua5.4/*.h %s && echo '#error my own Lua' >> %s/lauxlib.h"):format(headers, headers))
    local luarocks = ("cd %s && luarocks --lua-version 5.4 --tree %s make rockspec/*.rockspec CFLAGS=-O0 "):format(source, tree)
    for setting, complaint in pairs { LUA_INCDIR = "my own Lua", SERIALPORT_DIR = "libserialport.h" } do
      local status, _, err = process.run(luarocks .. setting .. "=" .. headers)
      assert.are_not.equal(0, status)
      helper.holds(complaint, err)
    end
  end)

  it("works by luarocks, from a checkout and from a git URL", function()
    local made, built = process.folder(), process.folder()
    local luarocks = ("cd %s && MAKEFLAGS=-j4 luarocks --lua-version 5.4 CFLAGS=-O0 --tree "):format(source)
    process.ok(luarocks .. made .. " make rockspec/*.rockspec")
    try(made)
    process.ok(
      (
        "cd %s && git init -q && git add . && git -c user.name=test -c user.email=test@localhost commit -qm test && "
        .. "sed -i 's|git+file://[^\"]*|git+file://%s|' rockspec/*"
      ):format(source, source)
    )
    process.ok(luarocks .. built .. " build rockspec/*.rockspec")
    try(built)
  end)
end)
