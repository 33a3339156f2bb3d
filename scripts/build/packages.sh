#!/bin/sh
# Installs the Debian packages that are missing for some jobs: build, test, lint, fuzz, kernel, systemd,
# bench, cross or coverage. Each job needs those of build too.
set -eu

build="gcc libc6-dev make pkg-config liblua5.4-dev lua5.4 libhidapi-dev libserialport-dev libedit-dev
  libpng-dev libjpeg-dev libgif-dev libwebp-dev librsvg2-dev
  libfreetype-dev libfontconfig-dev libqrencode-dev libgpiod-dev
  libmosquitto-dev libmicrohttpd-dev libjansson-dev curl fonts-unifont fonts-dejavu-core fonts-symbola xfonts-base
  xfonts-75dpi libharfbuzz-dev libfribidi-dev libunibreak-dev libutf8proc-dev"
test="lua-busted lua-luv lua-dkjson luarocks git lcdproc mosquitto mosquitto-clients openssl socat
  python3-pil zbar-tools libsixel-bin tmux dpkg-dev xxd bsdextrautils man-db groff-base fonts-noto-core chromium locales tzdata libio-lcdproc-perl"
avr="gcc-avr avr-libc libsimavr-dev libelf-dev"
lint="clang clang-format clang-tidy lua-check shellcheck"
fuzz="python3-pil clang libclang-rt-dev"
kernel="qemu-system-x86 busybox-static cpio xz-utils lua-luv socat"
bench="python3-luma.core python3-pil fonts-dejavu-core lcdproc mosquitto mosquitto-clients hyperfine strace
  lua-luv"
coverage="gcovr"
cross="musl-tools gcc-arm-linux-gnueabihf libc6-dev-armhf-cross qemu-user"
systemd="systemd udev kmod"

wanted=$build
for job; do
  case $job in
    build) ;;
    test) wanted="$wanted $test $avr" ;;
    lint) wanted="$wanted $lint $avr" ;;
    fuzz) wanted="$wanted $fuzz" ;;
    kernel) wanted="$wanted $kernel" ;;
    bench) wanted="$wanted $bench" ;;
    coverage) wanted="$wanted $test $avr $coverage" ;;
    systemd) wanted="$wanted $kernel $systemd" ;;
    cross) wanted="$wanted $cross" ;;
    *) echo "packages.sh: no job is named $job" >&2; exit 2 ;;
  esac
done

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian, so nothing is installed. The packages needed there are: $wanted" >&2
  exit 0
fi

missing=
for package in $wanted; do
  dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

echo "Installing:$missing" >&2
as_root=
[ "$(id -u)" -eq 0 ] || as_root=sudo
$as_root apt-get update -qq
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null

# Debian starts these servers, now and at each boot. The tests run their own, on ports of their own.
for package in $missing; do
  case $package in
    lcdproc | mosquitto)
      $as_root invoke-rc.d "$package" stop
      $as_root update-rc.d "$package" disable
      ;;
  esac
done
