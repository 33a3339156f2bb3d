rockspec_format = "3.0"
package = "vfdlua"
version = "0.2.0-1"
-- `luarocks make` builds the checkout that it is run in. For `luarocks build`, put your clone's URL here.
source = { url = "git+file:///usr/local/src/vfdlua" }
description = {
  summary = "Futaba and Noritake vacuum fluorescent displays from Lua",
  detailed = "Every command of the GP1212A02A, M202MD12BA, GU126x32F and GU140X16G, a canvas, a macro compiler and signage.",
  license = "MIT",
}
supported_platforms = { "linux" }
dependencies = { "lua >= 5.4, < 5.5" }
external_dependencies = {
  HIDAPI = { header = "hidapi/hidapi.h" },
  SERIALPORT = { header = "libserialport.h" },
}
build = {
  type = "make",
  variables = {
    BUILD = "build/rock",
    CFLAGS = "$(CFLAGS)",
    LUA_INCDIR = "$(LUA_INCDIR)",
    CPPFLAGS = "-idirafter $(HIDAPI_INCDIR) -idirafter $(SERIALPORT_INCDIR)",
    LDFLAGS = "-L$(HIDAPI_LIBDIR) -L$(SERIALPORT_LIBDIR)",
  },
  install_target = "install-programs",
  install_variables = { BINDIR = "$(BINDIR)", LUADIR = "$(LUADIR)", LIBDIR = "$(LIBDIR)" },
}
