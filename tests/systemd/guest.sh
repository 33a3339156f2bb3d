#!/bin/sh
# Runs as a service inside the guest of boot.sh.
export PATH=/usr/local/bin:/usr/bin
log=/run/vfdlua.log
journal=/run/lock/vfdlua-dev-ttyUSB0

# check FACT COMMAND...: waits for the command to succeed.
check() {
  fact=$1
  shift
  for _ in $(seq 60); do
    "$@" > /dev/null 2>&1 && echo "ok $fact" && return
    sleep 1
  done
  echo "FAILED $fact"
  cat $log
  poweroff -f
}

main_pid() { systemctl show --value -p MainPID vfdlua; }
holds() { find "/proc/$(main_pid)/fd" -type l -exec readlink {} \; | grep -x "$1"; }
is_replaced() { [ "$(main_pid)" != "$1" ] && systemctl is-active vfdlua; }
knows() { for kind; do grep -w "$kind" /proc/devices || return; done; }

ip link set lo up
mkdir -p /etc/vfdlua /etc/default /etc/systemd/system/vfdlua.service.d /run/lock
chmod 1777 /run/lock
chmod 666 /dev/vcs
printf '[Service]\nStandardOutput=append:%s\n' $log > /etc/systemd/system/vfdlua.service.d/log.conf
printf 'VFD_MODEL=m202md12ba\nVFD_DEVICE=/dev/ttyUSB0\nVFD_OPTIONS=--flow none\n' > /etc/default/vfdlua
cat > /etc/vfdlua/playlist.lua <<'END'
io.stderr:write("read ", tostring(select(2, io.open "/dev/vcs")), "\n")
return { "Under systemd" }
END
/lib/systemd/systemd-udevd --daemon 2> /dev/null
systemctl daemon-reload

systemctl start vfdlua
check "it starts with no password file and no adapter" systemctl is-active vfdlua
check "it is denied a device that is not for displays" grep '/dev/vcs: Operation not permitted' $log
check "the kernel knows each kind of adapter by then" knows hidraw ttyUSB ttyACM i2c spi
check "the adapter's own driver is not loaded yet" test ! -e /sys/module/ftdi_sio

# The adapter appears with its bus, and udev then loads its driver.
first=$(main_pid)
/sbin/modprobe uhci_hcd
check "it opens an adapter that appears later" holds /dev/ttyUSB0
check "it needed no restart for that" test "$(main_pid)" = "$first"

check "its journal is where other programs look" test -f $journal
inode=$(stat -c %i $journal)
kill -KILL "$first"
check "it is started again after a kill" is_replaced "$first"
check "it opens the journal again" holds $journal
check "that is the file which the killed one left" test "$(stat -c %i $journal)" = "$inode"

(umask 077 && echo 'only for root' > /etc/vfdlua/password)
echo 'VFD_OPTIONS=--flow none --mqtt mqtt://sign@127.0.0.1 --name door --password-file /run/credentials/vfdlua.service/password' >> /etc/default/vfdlua
sleep 600 | nc -l -p 1883 > /run/broker &
systemctl restart vfdlua
check "it gives the broker a password that only root can read" grep 'only for root' /run/broker

loads=$(grep -c '^read ' $log)
systemctl reload vfdlua
check "it reads the playlist again on a reload" sh -c "[ \$(grep -c '^read ' $log) -gt $loads ]"
check "it has the adapter at the end" holds /dev/ttyUSB0
echo finished
poweroff -f
