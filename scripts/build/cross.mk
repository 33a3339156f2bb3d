# Compiling every source for musl and for 32-bit ARM, with the required libraries alone. Nothing is
# linked, since Debian has no musl build of those libraries.

CROSS_INCLUDE := $(BUILD)/cross-include
CROSS = $(MAKE) -s $(JOBS) objects OPTIONAL= CFLAGS='-O0 -Werror' CPPFLAGS='-idirafter $(CROSS_INCLUDE)'
NATIVE_INCLUDE = /usr/include/$(shell $(CC) -print-multiarch)

.PHONY: objects cross-tools cross-musl cross-arm

objects: $(CORE) $(HOST)

# The headers that suit any C library, apart from glibc's own.
cross-tools:
	@sh scripts/build/packages.sh cross
	@mkdir -p $(CROSS_INCLUDE)
	@ln -sf /usr/include/libserialport.h /usr/include/linux /usr/include/asm-generic \
	  $(NATIVE_INCLUDE)/asm $(NATIVE_INCLUDE)/lua5.4-deb-multiarch.h $(CROSS_INCLUDE)

cross-musl: cross-tools
	@$(CROSS) BUILD=$(BUILD)/musl CC=musl-gcc

cross-arm: cross-tools
	@$(CROSS) BUILD=$(BUILD)/arm CC=arm-linux-gnueabihf-gcc
