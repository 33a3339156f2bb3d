#!/bin/sh
# Usage: run.sh BUILD 'LIBFUZZER OPTIONS' [TARGET...]
# Corpora and findings stay under BUILD/fuzz.
set -eu
build=$1 options=$2
shift 2
[ $# -gt 0 ] || set -- gp1212a02a m202md12ba gu126x32f gu140x16g vfdm hex text replies control lcdproc values image exif

status=0
for target; do
  corpus=$build/fuzz/corpus/$target
  mkdir -p "$corpus"
  LUA_PATH='tests/?.lua' "$build/vfdlua" tests/fuzz/seeds.lua "$target" "$corpus"
  # shellcheck disable=SC2086
  if VFD_FUZZ=$target VFD_FUZZ_FOLDER=$corpus "$build/fuzz/fuzzer" $options -max_len=4096 -timeout=60 \
    -detect_leaks=0 -artifact_prefix="$corpus-" "$corpus" > "$corpus.log" 2>&1; then
    echo "$target: $(grep '^Done' "$corpus.log")"
  else
    grep -v '^#[0-9]' "$corpus.log" | tail -n 40
    echo "$target: FAILED"
    status=1
  fi
done
exit $status
