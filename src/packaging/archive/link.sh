#!/bin/sh
# usage: link.sh OUTPUT [LINKER OPTIONS]
# Links the static executable from the files beside this script and the system's static libraries.
# With -LFOLDER, a libflint.a, libgmp.a, libmpfr.a or libc.a in that folder takes the place of the usual one.
set -eu

here=$(dirname "$0")
output=${1:?usage: link.sh OUTPUT [LINKER OPTIONS]}
shift
exec "${CXX:-c++}" -static -pthread -s -Wl,--gc-sections -o "$output" "$here"/*.o "$@" "-L$here" \
  -ltrawl -ltrawl-solver -lcadical -lflint -lmpfr -lgmp -lz
