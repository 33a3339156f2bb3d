#!/bin/sh
# Usage: embed.sh TABLE FILE... Prints C that holds those files of lualib/ (see src/cli/lualib.h).
set -eu
table=$1
shift
echo '#include "cli/lualib.h"'
n=0
for file; do
  n=$((n + 1))
  echo "static const unsigned char ${table}_${n}[] = {"
  od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
  echo '};'
done
echo "const LuaFile ${table}[] = {"
n=0
for file; do
  n=$((n + 1))
  module=$(echo "$file" | sed 's|^.*/page/||; s|^lualib/||; s|/init\.lua$||; s|\.lua$||; s|/|.|g')
  echo "{\"$module\", \"@$file\", ${table}_$n, sizeof ${table}_$n},"
done
echo '{0}};'
