#!/bin/sh
# Prints a C file that holds the given files of lualib/ (see src/cli/lualib.h).
set -eu
echo '#include "cli/lualib.h"'
n=0
for file; do
  n=$((n + 1))
  echo "static const unsigned char source_${n}[] = {"
  od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
  echo '};'
done
echo 'const LuaFile lualib[] = {'
n=0
for file; do
  n=$((n + 1))
  module=$(echo "$file" | sed 's|^lualib/||; s|/init\.lua$||; s|\.lua$||; s|/|.|g')
  echo "{\"$module\", \"@$file\", source_$n, sizeof source_$n},"
done
echo '{0}};'
