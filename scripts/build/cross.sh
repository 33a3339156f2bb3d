#!/bin/sh
# Usage: cross.sh ARCHITECTURE ROOT PACKAGE... Unpacks Debian's packages for another architecture under
# ROOT. Apt keeps its lists there too, so the system gains no architecture.
set -eu
architecture=$1
root=$(realpath -m "$2")
shift 2
state=$root.apt
rm -rf "$root" "$state"
mkdir -p "$state/lists/partial"
cd "$state"
: > status

foreign_apt() {
  apt-get -qq -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture" -o APT::Sandbox::User="$(id -un)" \
    -o "Dir::State::Lists=$state/lists" -o "Dir::State::Status=$state/status" -o "Dir::Cache=$state" \
    -o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=- -o Acquire::Languages=none "$@"
}

[ -n "$(apt-get indextargets 'Origin: Debian')" ] || apt-get update -qq
# shellcheck disable=SC2016
apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) main' 'Origin: Debian' | sort -u > sources.list
foreign_apt update
foreign_apt download "$@"
for package in ./*.deb; do dpkg-deb -x "$package" unpacked; done
mv unpacked "$root"
rm -rf "$state"
