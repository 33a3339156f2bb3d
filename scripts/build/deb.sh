#!/bin/sh
# Usage: deb.sh BUILD VERSION. Packs the tree that `make deb` has installed under BUILD/deb.
set -eu
umask 022
root=debian/vfdlua
install -D -m 644 LICENSE "$1/deb/$root/usr/share/doc/vfdlua/copyright"
cp -r README.md docs macros scripts/playlists "$1/deb/$root/usr/share/doc/vfdlua"
cd "$1/deb"
strip --strip-unneeded $root/usr/bin/vfdlua $root/usr/lib/lua/5.4/vfd/core.so
gzip -9n $root/usr/share/man/man1/vfdlua.1
mkdir $root/DEBIAN
printf 'Source: vfdlua\n\nPackage: vfdlua\nArchitecture: any\n' > debian/control
# The module finds Lua in its host, which dpkg-shlibdeps would warn of.
depends=$(dpkg-shlibdeps --warnings=0 -O $root/usr/bin/vfdlua $root/usr/lib/lua/5.4/vfd/core.so)
# loaded.so is empty, and linked with the libraries that are loaded on first use.
loaded=$(dpkg-shlibdeps --warnings=0 -O -xlibc6 loaded.so 2>/dev/null)
loaded=${loaded#*=}
cat > $root/DEBIAN/control <<END
Package: vfdlua
Version: $2
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEB_MAINTAINER:-The vfdlua project <vfdlua@localhost>}
Installed-Size: $(du -sk $root | cut -f 1)
Depends: ${depends#*=}
Recommends: ${loaded:+$loaded, }fonts-unifont, fonts-dejavu-core, fonts-symbola, xfonts-base, xfonts-75dpi, tzdata
Suggests: lua5.4, locales, fonts-noto-core, fonts-noto-cjk
Section: electronics
Priority: optional
Description: drive vacuum fluorescent displays from Lua
 A Lua 5.4 module, an interpreter, a macro compiler and a signage player for the
 Futaba GP1212A02A and M202MD12BA and the Noritake GU126x32F and GU140X16G.
END
dpkg-deb --root-owner-group --build $root ..
