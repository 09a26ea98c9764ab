#!/usr/bin/env bash
# Fuzzes the reader with libFuzzer under ASan and UBSan. Needs clang-16 and libclang-rt-16-dev, or CLANG set.
# usage: tests/fuzz/fuzz-reader.sh [SECONDS [BUILD_FOLDER]]
# The solver is that of the build folder. The corpus and any findings go to its subfolder fuzz-reader.
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd)
seconds=${1:-1200}
build=$(realpath "${2:-$root/build}")
work=$build/fuzz-reader
clang=${CLANG:-clang++-16}
flags=(-std=c++20 -O1 -gline-tables-only "-I$root" -D_GLIBCXX_ASSERTIONS "-fsanitize=address,undefined"
  -fno-sanitize-recover=all)
cadical=$root/subprojects/cadical/unpacked/lib/libcadical.a
if [[ ! -f $cadical ]]; then cadical=-lcadical; fi

ninja -C "$build" -j 1 libtrawl-solver.a src/libtrawl.a
mkdir -p "$work/corpus"
cd "$work"
objects=()
for source in "$root"/src/{syntax,format,format/*,chc,lower,session}/*.cpp "$root"/tests/fuzz/*_target.cpp; do
  objects+=("$(basename "$(dirname "$source")")-$(basename "$source" .cpp).o")
  $(command -v ccache) "$clang" "${flags[@]}" -fsanitize=fuzzer-no-link -c "$source" -o "${objects[-1]}"
done
"$clang" "${flags[@]}" -fsanitize=fuzzer "${objects[@]}" "$build/src/libtrawl.a" "$build/libtrawl-solver.a" "$cadical" \
  -lflint -lgmp -lz -o fuzz-reader

seeds=("$root/tests/fuzz/seeds" "$root/tests/smtlib/inputs" "$root/tests/vmt/inputs")
for seed in "${seeds[0]}"/*; do
  gzip -nc "$seed" >"corpus/$(basename "$seed").gz"
  iconv -t UTF-16 "$seed" >"corpus/$(basename "$seed").utf16"
done
grep -hoE '\([-a-zA-Z._!=<>+*]+ |:[-a-z]+' -r "${seeds[@]}" | sort -u | sed 's/.*/"&"/' >words
exec ./fuzz-reader -max_total_time="$seconds" -max_len=4096 -timeout=60 -dict=words -print_final_stats=1 corpus "${seeds[@]}"
