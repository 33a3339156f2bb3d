#!/bin/sh
# Prints a C file that lists the descriptors of the named modules (see src/modules/module.h).
set -eu
echo '#include "modules/module.h"'
for name; do
  echo "extern const Module ${name}_module;"
done
echo 'const Module *const built_modules[] = {'
for name; do
  echo "&${name}_module,"
done
echo 'NULL};'
