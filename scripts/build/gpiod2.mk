# Runs the bus specs against libgpiod 2: the system's, or else conda-forge's.

GPIOD2 := $(abspath $(BUILD))/libgpiod2

.PHONY: test-gpiod2

test-gpiod2:
	@$(PACKAGES_FOR) test
	@$(PKG_CONFIG) --exists 'libgpiod >= 2' || test -f $(GPIOD2)/lib/pkgconfig/libgpiod.pc || \
	  micromamba create -q -y -p $(GPIOD2) -c conda-forge 'libgpiod>=2'
	@export PKG_CONFIG_PATH=$(GPIOD2)/lib/pkgconfig:$$PKG_CONFIG_PATH; \
	$(PKG_CONFIG) --print-errors --exists 'libgpiod >= 2' && \
	$(AGAIN) spec BUILD=$(BUILD)/gpiod2 OPTIONAL=GPIOD:libgpiod LDFLAGS=-Wl,-rpath,$(GPIOD2)/lib \
	  SPEC=tests/link/buses_spec.lua
