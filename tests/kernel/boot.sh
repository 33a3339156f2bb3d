#!/bin/sh
# Usage: boot.sh BUILD. Boots Debian's kernel in QEMU, and runs guest.lua on its real drivers.
set -eu
build=$(realpath "$1")
work=$build/kernel
root=$work/root
sh tests/kernel/fetch.sh "$work"

rm -rf "$root"
mkdir -p "$root/bin" "$root/dev" "$root/proc" "$root/sys"
cp /bin/busybox /usr/bin/chrt "$build/vfdlua" "$root/bin"
cp tests/kernel/*.lua "$root"
ldd "$build/vfdlua" | grep -o '/[^ ]*' | xargs cp -L --parents -t "$root"
for module in hid hid-generic uhid i2c-dev i2c-stub; do
  find "$work/package" -name "$module.ko*" -exec cp {} "$root/$module.ko" \;
done
cat > "$root/init" <<'END'
#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t devtmpfs dev /dev; mount -t proc proc /proc; mount -t sysfs sys /sys
for module in hid hid-generic uhid i2c-dev; do insmod /$module.ko; done
insmod /i2c-stub.ko chip_addr=0x70
vfdlua -d file:/dev/null -m gp1212a02a /guest.lua
poweroff -f
END
chmod +x "$root/init"
(cd "$root" && find . | cpio -o -H newc --quiet) > "$work/initrd"

# The guest's second UART ends at a virtual module, with its handshake lines low. The third has them high.
rm -f "$work/port" "$work/screen.txt"
"$build/vfdlua" emulate -m m202md12ba --pty "$work/port" -o "$work/screen.txt" 2> "$work/module.log" &
module=$!
trap 'kill $module' EXIT
while [ ! -e "$work/port" ]; do kill -0 $module && sleep 0.1; done
timeout 300 qemu-system-x86_64 -m 512 -display none -no-reboot -nic none -kernel "$work"/package/boot/vmlinuz* \
  -initrd "$work/initrd" -append 'console=ttyS0 quiet panic=-1' -serial "file:$work/console" \
  -chardev "serial,id=uart,path=$work/port" -serial chardev:uart -serial null

if grep -q 'Real UART' "$work/screen.txt"; then result=ok; else result=FAILED; fi
echo "$result the module shows what the UART sent" >> "$work/console"
sh tests/kernel/tally.sh "$work/console"
