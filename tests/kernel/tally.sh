#!/bin/sh
# Usage: tally.sh CONSOLE. Counts the results that a guest printed.
set -eu
passed=$(grep -c '^ok ' "$1" || true)
failed=$(grep -c '^FAILED' "$1" || true)
grep -q '^finished' "$1" || { cat "$1"; failed=$((failed + 1)); }
grep '^ok \|^FAILED' "$1" || true
echo "$passed $failed" >> "${VFD_TALLY:-/dev/null}"
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
