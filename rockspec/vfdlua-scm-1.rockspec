rockspec_format = "3.0"
package = "vfdlua"
version = "scm-1"
-- `luarocks make` builds the checkout that it is run in. For `luarocks build`, put your clone's URL here.
source = { url = "git+file:///usr/local/src/vfdlua" }
description = {
  summary = "Futaba and Noritake vacuum fluorescent displays from Lua",
  detailed = "Every command of the GP1212A02A, M202MD12BA, GU126x32F and GU140X16G, a canvas, a macro compiler and signage.",
  license = "MIT",
}
supported_platforms = { "linux" }
dependencies = { "lua >= 5.4, < 5.5" }
build = {
  type = "make",
  variables = { BUILD = "build/rock", CFLAGS = "$(CFLAGS)" },
  install_target = "install-programs",
  install_variables = { BINDIR = "$(BINDIR)", LUADIR = "$(LUADIR)", LIBDIR = "$(LIBDIR)" },
}
