# Building the interpreter for musl and for 32-bit ARM on Debian, and running tests/ports on each.

CROSS_INCLUDE := $(BUILD)/cross-include
NATIVE_INCLUDE = /usr/include/$(shell $(CC) -print-multiarch)
CROSS = $(AGAIN) CFLAGS='-O1 -Werror' CPPFLAGS='-idirafter $(CROSS_INCLUDE)'
# $1 is the port's tag, and $2 the command that starts its interpreter.
try_port = VFD_PORT='$2' $(AGAIN) spec SPEC=tests/ports SPEC_FLAGS='--pattern=_port --exclude-tags=$(filter-out $1,musl arm)'

MUSL := $(abspath $(BUILD))/musl
MUSL_ARCHIVES = $(foreach a,lua5.4 serialport hidapi-hidraw,$(shell $(CC) -print-file-name=lib$a.a))

ARM := $(abspath $(BUILD))/arm
ARM_TRIPLET := arm-linux-gnueabihf
ARM_PATH := $(ARM)/root/usr/lib/$(ARM_TRIPLET)
ARM_PACKAGES := liblua5.4-dev libserialport-dev libserialport0 libhidapi-dev libhidapi-hidraw0 libudev1
ARM_LIBS := -L$(ARM_PATH) -Wl,-rpath-link,$(ARM_PATH) -lhidapi-hidraw -lserialport -lm -ldl -pthread

.PHONY: cross-tools cross-musl cross-arm

# The headers that suit any C library, apart from glibc's own.
cross-tools:
	@$(PACKAGES_FOR) test cross
	@mkdir -p $(CROSS_INCLUDE)
	@ln -sf /usr/include/libserialport.h /usr/include/linux /usr/include/asm-generic \
	  $(NATIVE_INCLUDE)/asm $(NATIVE_INCLUDE)/lua5.4-deb-multiarch.h $(CROSS_INCLUDE)

cross-musl: cross-tools
	@$(CROSS) $(MUSL)/vfdlua BUILD=$(MUSL) CC=musl-gcc OPTIONAL= LUA_LIBS= HOST_LIBS='tests/ports/glibc_names.c $(MUSL_ARCHIVES)'
	@$(call try_port,musl,$(MUSL)/vfdlua)

$(ARM)/root: | cross-tools
	@sh scripts/build/cross.sh armhf $@ $(ARM_PACKAGES)

cross-arm: cross-tools $(ARM)/root
	@$(CROSS) $(ARM)/vfdlua BUILD=$(ARM) CC=$(ARM_TRIPLET)-gcc OPTIONAL= LUA_LIBS=$(ARM_PATH)/liblua5.4.a HOST_LIBS='$(ARM_LIBS)'
	@$(call try_port,arm,qemu-arm -L /usr/$(ARM_TRIPLET) -E LD_LIBRARY_PATH=$(ARM_PATH) $(ARM)/vfdlua)
