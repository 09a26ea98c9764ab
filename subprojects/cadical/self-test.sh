#!/usr/bin/env bash
# usage: self-test.sh COMPILER_ARGUMENTS
# Succeeds if the CaDiCaL that the arguments name passes the test that Meson will put it to.
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd)
program=$(mktemp)
trap 'rm -f "$program"' EXIT
c++ -std=c++20 "-I$root" "$root/src/packaging/cadical_self_test.cpp" "$@" -o "$program"
timeout 60 "$program"
