# Installing and packaging.

PREFIX ?= /usr/local
BINDIR = $(PREFIX)/bin
LUADIR = $(PREFIX)/share/lua/5.4
LIBDIR = $(PREFIX)/lib/lua/5.4
# Each is SOURCE:PATH, with the path under PREFIX.
EXTRAS := docs/vfdlua.1:share/man/man1/vfdlua.1 scripts/vfdlua.bash:share/bash-completion/completions/vfdlua \
          scripts/70-vfdlua.rules:lib/udev/rules.d/70-vfdlua.rules scripts/vfdlua.service:lib/systemd/system/vfdlua.service \
          $(BUILD)/stubs.lua:share/vfdlua/stubs/vfd.lua
DIST := vfdlua-$(VERSION)

.PHONY: install install-programs uninstall dist deb

$(BUILD)/stubs.lua: $(BUILD)/vfdlua scripts/build/stubs.lua
	$(BUILD)/vfdlua -m gp1212a02a -d file:/dev/null scripts/build/stubs.lua > $@

install-programs: all
	install -D -m 755 $(BUILD)/vfdlua '$(DESTDIR)$(BINDIR)/vfdlua'
	install -D -m 644 $(BUILD)/vfd/core.so '$(DESTDIR)$(LIBDIR)/vfd/core.so'
	@for file in $(LUALIB:lualib/%=%); do install -D -m 644 lualib/$$file '$(DESTDIR)$(LUADIR)'/$$file || exit 1; done

install: install-programs $(BUILD)/stubs.lua
	@for pair in $(EXTRAS); do install -D -m 644 $${pair%:*} '$(DESTDIR)$(PREFIX)'/$${pair#*:} || exit 1; done
	sed -i 's|/usr/local/bin|$(BINDIR)|' '$(DESTDIR)$(PREFIX)/lib/systemd/system/vfdlua.service'

uninstall:
	rm -rf '$(DESTDIR)$(BINDIR)/vfdlua' '$(DESTDIR)$(LIBDIR)/vfd' '$(DESTDIR)$(LUADIR)/vfd' '$(DESTDIR)$(PREFIX)/share/vfdlua'
	@for pair in $(EXTRAS); do rm -f '$(DESTDIR)$(PREFIX)'/$${pair#*:}; done

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/$(DIST).tar.gz --sort=name --owner=0 --group=0 --exclude=__pycache__ --transform 's|^|$(DIST)/|' \
	  Makefile LICENSE README.md docs lualib macros rockspec scripts src tests \
	  .busted .ci .clang-format .clang-tidy .gitattributes .gitignore .luacheckrc

deb:
	rm -rf $(BUILD)/deb
	$(MAKE) install PREFIX=/usr DESTDIR=$(abspath $(BUILD))/deb/debian/vfdlua
	$(CC) -shared -x c /dev/null -Wl,--no-as-needed $(LOADED_LIBS) -o $(BUILD)/deb/loaded.so
	sh scripts/build/deb.sh $(BUILD) $(VERSION)
