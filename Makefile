# make            build/vfdlua and the Lua module (installs nothing)
# make run        the demonstration            make test    the tests, plain and sanitised
# make lint       linters and type check       make bench   the benchmarks
# docs/architecture.md lists the other targets.

VERSION := $(shell sed -n 's/.*VFD_VERSION "\(.*\)"/\1/p' src/core/base.h)
BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
LUA ?= lua5.4
JOBS := -j$(shell nproc)

# Optional libraries, as MACRO:pkg-config-name. `make OPTIONAL=` builds with none.
OPTIONAL ?= PNG:libpng JPEG:libjpeg GIF:libgif WEBP:libwebpdemux SVG:librsvg-2.0 \
            FREETYPE:freetype2 FONTCONFIG:fontconfig \
            HARFBUZZ:harfbuzz FRIBIDI:fribidi UNIBREAK:libunibreak UTF8PROC:libutf8proc \
            QRENCODE:libqrencode JANSSON:jansson GPIOD:libgpiod EDIT:libedit MOSQUITTO:libmosquitto \
            MICROHTTPD:libmicrohttpd
# Those of them that src/core/library.h loads on first use: they need headers, but are not linked.
LOADED := libpng libjpeg libgif libwebpdemux librsvg-2.0 \
          libqrencode freetype2 fontconfig harfbuzz fribidi libutf8proc \
          jansson libedit libmosquitto libmicrohttpd
package = $(word 2,$(subst :, ,$1))
exists = $(shell $(PKG_CONFIG) --exists '$1' 2>/dev/null && echo $(firstword $1))
FOUND := $(foreach o,$(OPTIONAL),$(if $(call exists,$(call package,$o)),$o))
LUA_PACKAGE := $(firstword $(foreach p,lua5.4 lua-5.4 lua54,$(call exists,$p)) lua)
PACKAGES := hidapi-hidraw libserialport $(foreach o,$(FOUND),$(call package,$o))
LINKED := $(filter-out $(LOADED),$(PACKAGES))
LOADED_LIBS = $(foreach p,$(filter $(LOADED),$(PACKAGES)),$(shell $(PKG_CONFIG) --libs $p 2>/dev/null))
# giflib's makers ship no .pc file, so its header is looked for too.
ifeq ($(filter GIF:libgif,$(filter-out $(FOUND),$(OPTIONAL))),GIF:libgif)
  FOUND += $(shell $(CC) $(CPPFLAGS) -include gif_lib.h -E -x c /dev/null >/dev/null 2>&1 && echo GIF:libgif)
endif

WARNINGS := -Wall -Wextra
FLAGS := -std=c11 -D_GNU_SOURCE -Isrc $(foreach o,$(FOUND),-DHAVE_$(word 1,$(subst :, ,$o))) \
         $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags-only-I $(LUA_PACKAGE) $(PACKAGES) 2>/dev/null))
# LuaRocks names the folder of Lua's headers.
ifneq ($(filter-out /usr/include,$(LUA_INCDIR)),)
  FLAGS += -I$(LUA_INCDIR)
endif
# A 32-bit time_t ends in 2038. Other libraries may still have one, so none may be passed a time_t or a timespec.
ifeq ($(shell echo __SIZEOF_LONG__ | $(CC) -E -P - 2>/dev/null),4)
  FLAGS += -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64
endif
CORE_LIBS := $(shell $(PKG_CONFIG) --libs $(LINKED) 2>/dev/null) -lm -ldl -pthread
HOST_LIBS := $(shell $(PKG_CONFIG) --libs $(LINKED) 2>/dev/null) -lm -ldl -pthread
# Lua goes inside the interpreter where there is a static library to take it from.
LUA_ARCHIVE := $(wildcard $(shell $(CC) -print-file-name=liblua5.4.a 2>/dev/null))
LUA_LIBS := $(or $(LUA_ARCHIVE),$(shell $(PKG_CONFIG) --libs $(LUA_PACKAGE) 2>/dev/null))

SOURCES := $(sort $(wildcard src/*/*.c src/modules/*/*.c))
MODULES := $(patsubst src/modules/%/module.c,%,$(filter src/modules/%/module.c,$(SOURCES)))
LUALIB := $(sort $(shell find lualib -name '*.lua'))
PAGE := $(sort $(wildcard lualib/vfd/preview/page/*))
CORE := $(patsubst src/%.c,$(BUILD)/obj/%.o,$(filter-out src/cli/%,$(SOURCES))) $(BUILD)/obj/modules.o
HOST := $(patsubst src/%.c,$(BUILD)/obj/%.o,$(filter src/cli/%,$(SOURCES))) $(BUILD)/obj/lualib.o
COMPILE = $(CC) $(FLAGS) $(WARNINGS) -fPIC -fvisibility=hidden $(CPPFLAGS) $(CFLAGS)

.PHONY: all run clean FORCE
.DELETE_ON_ERROR:

all: $(BUILD)/vfdlua $(BUILD)/vfd/core.so

# Writes $1 to the target unless it is there already, so that only a change rebuilds what depends on it.
record = mkdir -p $(@D); echo '$1' > $@.new; cmp -s $@.new $@ && rm $@.new || mv $@.new $@

$(BUILD)/contents: FORCE
	@$(call record,$(SOURCES) $(LUALIB) $(PAGE))

$(BUILD)/settings: FORCE
	@$(PKG_CONFIG) --exists $(LUA_PACKAGE) hidapi-hidraw libserialport || { \
	  echo "vfdlua needs pkg-config, liblua5.4-dev, libhidapi-dev and libserialport-dev;" \
	       "'make run' installs them" >&2; exit 1; }
	@$(call record,$(COMPILE) $(LDFLAGS))

$(BUILD)/obj/%.o: src/%.c $(BUILD)/settings
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/obj/lualib.o: $(LUALIB) $(PAGE) scripts/build/embed.sh src/cli/lualib.h $(BUILD)/settings $(BUILD)/contents
	@mkdir -p $(@D)
	sh scripts/build/embed.sh lualib $(LUALIB) > $(BUILD)/lualib.c
	sh scripts/build/embed.sh page_files $(PAGE) >> $(BUILD)/lualib.c
	$(COMPILE) -c $(BUILD)/lualib.c -o $@

$(BUILD)/obj/modules.o: scripts/build/modules.sh src/modules/module.h $(BUILD)/settings $(BUILD)/contents
	@mkdir -p $(@D)
	sh scripts/build/modules.sh $(MODULES) > $(BUILD)/modules.c
	$(COMPILE) -c $(BUILD)/modules.c -o $@

$(BUILD)/vfd/core.so: $(CORE)
	@mkdir -p $(@D)
	$(CC) -shared $(CFLAGS) $(LDFLAGS) $^ $(CORE_LIBS) -o $@

# -E lets scripts load C modules, which look for Lua in the executable.
$(BUILD)/vfdlua: $(CORE) $(HOST)
	$(CC) -Wl,-E $(CFLAGS) $(LDFLAGS) $^ $(LUA_LIBS) $(HOST_LIBS) -o $@

-include $(CORE:.o=.d) $(HOST:.o=.d)

# Libraries are looked for when make starts, so targets that install some go on in a new make.
run:
	@sh scripts/build/packages.sh build
	@$(MAKE) -s $(JOBS) all
	@$(BUILD)/vfdlua scripts/demo.lua

clean:
	rm -rf $(BUILD)

-include scripts/build/*.mk
