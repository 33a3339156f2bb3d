# Tests, linters, fuzzing, coverage and benchmarks. Each public target installs what it needs, and then
# goes on in a new make, which finds the new libraries.

BUSTED ?= /usr/bin/busted
SANITISE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
PACKAGES_FOR := sh scripts/build/packages.sh
AGAIN := $(MAKE) -s $(JOBS)
C_FILES := $(sort $(wildcard src/*/*.[ch] src/modules/*/*.[ch] tests/*/*.c tests/*/*/*.c))
TEST_TOOLS := $(patsubst tests/support/%.c,$(BUILD)/tests/%.so,$(wildcard tests/support/*.c))
# SPEC names some of the specs, as in `make test SPEC=tests/plan`.
SPEC ?=

.PHONY: test test-minimal test-threads test-kernel test-systemd test-tools spec lint types tidy format docs gallery fuzz fuzz-short fuzzers coverage bench

$(BUILD)/tests/%.so: tests/support/%.c $(BUILD)/settings
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(WARNINGS) -O1 -g -fPIC -shared $< -ldl -o $@

test-tools: all $(TEST_TOOLS)

# Debian's busted starts Lua 5.1, so its script is given to the interpreter that we want.
spec: test-tools
	VFD_BUILD=$(BUILD) LUA_PATH='lualib/?.lua;lualib/?/init.lua;;' LUA_CPATH='$(BUILD)/?.so;;' \
	  $(or $(RUNNER),$(LUA)) $(BUSTED) $(SPEC_FLAGS) $(SPEC)

# Once in stock Lua, and once inside the sanitised interpreter, where packaging is not tried again.
test:
	@$(PACKAGES_FOR) test
	@mkdir -p $(BUILD) && : > $(BUILD)/tally
	@status=0; export VFD_TALLY=$(abspath $(BUILD))/tally; \
	$(AGAIN) spec || status=1; \
	$(AGAIN) spec BUILD=$(BUILD)/sanitised CFLAGS='$(SANITISE)' RUNNER=$(BUILD)/sanitised/vfdlua \
	  SPEC_FLAGS=--exclude-tags=plain || status=1; \
	awk '{ passed += $$1; failed += $$2 } END { printf "%d passed, %d failed\n", passed, failed + 2 - NR }' $$VFD_TALLY; \
	exit $$status

test-minimal:
	@$(PACKAGES_FOR) test
	@$(AGAIN) spec BUILD=$(BUILD)/minimal OPTIONAL= SPEC_FLAGS=--exclude-tags=packaging

# ThreadSanitizer cannot start in a fully randomised address space.
test-threads:
	@$(PACKAGES_FOR) test
	@TSAN_OPTIONS=halt_on_error=1 setarch -R $(AGAIN) spec BUILD=$(BUILD)/threads CFLAGS='-O1 -g -fsanitize=thread' \
	  RUNNER=$(BUILD)/threads/vfdlua SPEC=tests/link/background_spec.lua

test-kernel:
	@$(PACKAGES_FOR) kernel
	@$(AGAIN) test-tools
	@sh tests/kernel/boot.sh $(BUILD)

test-systemd:
	@$(PACKAGES_FOR) systemd
	@$(AGAIN) all
	@sh tests/systemd/boot.sh $(BUILD)

lint:
	@$(PACKAGES_FOR) lint
	@$(AGAIN) all types tidy
	@clang-format --dry-run --Werror $(C_FILES)
	luacheck -q .
	shellcheck .ci/run scripts/build/*.sh scripts/vfdlua.bash tests/*/*.sh
	@$(BUILD)/vfdlua scripts/build/layers.lua $(filter src/%,$(C_FILES)) $(LUALIB)
	$(BUILD)/vfdlua scripts/build/reference.lua --check

# With every library and with none, since each leaves different code in.
types:
	for cc in gcc clang; do for flags in '$(FLAGS)' '$(filter-out -DHAVE_%,$(FLAGS))'; do \
	  $$cc $$flags $(WARNINGS) -Werror -Wmissing-prototypes -Wstrict-prototypes -fsyntax-only $(SOURCES) || exit 1; \
	done; done

tidy: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))

$(BUILD)/tidy/%.ok: %.c .clang-tidy $(filter %.h,$(C_FILES))
	@mkdir -p $(@D)
	clang-tidy --quiet $< -- $(FLAGS) > $@.log 2>&1 || { cat $@.log; exit 1; }
	@mv $@.log $@

format:
	clang-format -i $(C_FILES)

docs: all
	$(BUILD)/vfdlua scripts/build/reference.lua

gallery: all
	$(BUILD)/vfdlua scripts/build/gallery.lua

FUZZ_SECONDS ?= 300
FUZZ_BUILD := BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(SANITISE) -fsanitize=fuzzer-no-link'

$(BUILD)/fuzzer: tests/fuzz/fuzzer.c $(CORE)
	$(COMPILE) -fvisibility=default -fsanitize=fuzzer $^ $(LUA_LIBS) $(CORE_LIBS) -o $@

fuzzers:
	@$(PACKAGES_FOR) fuzz
	@$(AGAIN) all
	@$(AGAIN) $(FUZZ_BUILD) $(BUILD)/fuzz/fuzzer

# FUZZ names some of the targets, as in `make fuzz FUZZ=vfdm`.
fuzz: fuzzers
	@sh tests/fuzz/run.sh $(BUILD) -max_total_time=$(FUZZ_SECONDS) $(FUZZ)

fuzz-short: fuzzers
	@sh tests/fuzz/run.sh $(BUILD) '-runs=3000 -seed=1' $(FUZZ)

coverage:
	@$(PACKAGES_FOR) coverage
	@rm -rf $(BUILD)/coverage/lines && mkdir -p $(BUILD)/coverage/lines && find $(BUILD)/coverage -name '*.gcda' -delete
	@$(AGAIN) BUILD=$(BUILD)/coverage CFLAGS='-O0 -g --coverage' test-tools
	@VFD_LINES=$(abspath $(BUILD))/coverage/lines \
	  LUA_INIT_5_4="package.loadlib('$(abspath $(BUILD))/coverage/tests/lines.so', 'count_lines')()" \
	  $(AGAIN) spec BUILD=$(BUILD)/coverage CFLAGS='-O0 -g --coverage' SPEC_FLAGS=--exclude-tags=plain
	@gcovr --root . --filter src/ --fail-under-line 90 $(BUILD)/coverage/obj
	@$(LUA) tests/support/lua_coverage.lua 90 $(BUILD)/coverage/lines $(LUALIB)

bench:
	@$(PACKAGES_FOR) bench
	@$(AGAIN) test-tools
	@status=0; /usr/bin/python3 tests/bench/planner.py $(BUILD)/vfdlua $(SEED) || status=1; \
	for name in pacing waiting compiler signage live sources preview startup scaling images; do \
	  echo; VFD_BUILD=$(BUILD) LUA_PATH='tests/?.lua;;' $(BUILD)/vfdlua -m gp1212a02a -d file:/dev/null \
	    tests/bench/$$name.lua || status=1; \
	done; exit $$status
