#!/bin/sh
# Usage: boot.sh BUILD. Boots Debian's kernel, systemd and udev in QEMU, where guest.sh tries the unit.
set -eu
build=$(realpath "$1")
work=$build/systemd
root=$work/initramfs/system
PATH=$PATH:/sbin
sh tests/kernel/fetch.sh "$build/kernel"
rm -rf "$work"
mkdir -p "$root/usr/bin" "$root/usr/lib" "$root/usr/lib64" "$root/usr/local/bin" "$root/etc/systemd/system"
for folder in bin lib lib64; do ln -s "usr/$folder" "$root/$folder"; done
ln -s usr/bin "$root/sbin"

# Copies files to the same place in the guest, with the libraries that they are linked to.
bring() {
  { printf '%s\n' "$@" && ldd "$@" 2> /dev/null | grep -o '[[:space:]]/[^ ]*'; } | sort -u | xargs cp -n -L --parents -t "$root"
}

bring /lib/systemd/systemd /lib/systemd/systemd-udevd /bin/systemctl /bin/udevadm /sbin/modprobe /bin/busybox /etc/os-release \
  /lib/systemd/system/modprobe@.service /lib/udev/rules.d/50-udev-default.rules /lib/udev/rules.d/80-drivers.rules \
  /lib/x86_64-linux-gnu/libmosquitto.so.1 "$build/vfdlua"
mv "$root$build/vfdlua" "$root/usr/local/bin"
cp -r "$build"/kernel/package/lib/modules "$root/lib"
depmod -b "$root" "$(ls "$root/lib/modules")" 2> /dev/null
cp tests/systemd/guest.sh "$root"
cp scripts/vfdlua.service "$root/etc/systemd/system"
printf '[Unit]\n' > "$root/etc/systemd/system/sysinit.target"
printf '[Service]\nExecStart=/bin/sh /guest.sh\nStandardOutput=tty\n' > "$root/etc/systemd/system/guest.service"
printf 'root:x:0:0::/:/bin/sh\n' > "$root/etc/passwd"
printf 'root:x:0:\ntty:x:5:\ndialout:x:20:\n' > "$root/etc/group"

cp /bin/busybox "$work/initramfs"
cat > "$work/initramfs/init" <<'END'
#!/busybox sh
/busybox mount -t tmpfs -o mode=755 root /root
/busybox cp -a /system/. /root
/busybox chroot /root /bin/busybox --install -s /bin
exec /busybox switch_root /root /lib/systemd/systemd --unit=guest.service
END
chmod +x "$work/initramfs/init"
mkdir -p "$work/initramfs/root" "$root/dev" "$root/proc" "$root/sys" "$root/run" "$root/var/tmp" "$root/tmp"
chmod -R go+rX "$root"
(cd "$work/initramfs" && find . | cpio -o -H newc -R 0:0 --quiet) > "$work/initrd"

# The guest's USB serial adapter ends at a virtual module.
"$build/vfdlua" emulate -m m202md12ba --pty "$work/port" -o "$work/screen.txt" 2> "$work/module.log" &
module=$!
trap 'kill $module' EXIT
while [ ! -e "$work/port" ]; do kill -0 $module && sleep 0.1; done
timeout 600 qemu-system-x86_64 -m 512 -display none -no-reboot -nic none -kernel "$build"/kernel/package/boot/vmlinuz* \
  -initrd "$work/initrd" -append 'console=ttyS0 quiet panic=-1' -serial "file:$work/console" \
  -chardev "serial,id=adapter,path=$work/port" -usb -device usb-serial,chardev=adapter

if grep -q 'Under systemd' "$work/screen.txt"; then result=ok; else result=FAILED; fi
echo "$result the module shows the playlist" >> "$work/console"
sh tests/kernel/tally.sh "$work/console"
