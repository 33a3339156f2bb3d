#!/bin/sh
# Usage: fetch.sh FOLDER. Unpacks Debian's kernel and the drivers for displays as FOLDER/package, once.
set -eu
mkdir -p "$1"
cd "$1"
[ ! -d package/lib/modules ] || [ -z "$(find package -name usbserial.ko\*)" ] || exit 0
apt-cache show linux-image-amd64 > /dev/null 2>&1 || apt-get update -qq
name=$(apt-cache depends linux-image-amd64 | sed -n 's/.*Depends: \(linux-image-.*\)/\1/p' | head -n 1)
rm -rf ./*.deb part package
apt-get download -qq "$name"
mkdir part
dpkg-deb --fsys-tarfile ./*.deb | tar -x -C part --wildcards './boot/vmlinuz*' '*/modules.builtin*' '*/modules.order' \
  '*/drivers/hid/*' '*/drivers/i2c/*' '*/drivers/spi/*' '*/drivers/usb/*'
mv part package
rm ./*.deb
