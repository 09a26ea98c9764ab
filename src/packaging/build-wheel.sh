#!/usr/bin/env bash
# usage: build-wheel.sh BUILD FOLDER JOBS
# Builds the wheel for Debian's Python in Meson's folder BUILD, which later runs use again, and leaves it in FOLDER.
set -euo pipefail

build=$(realpath -m "$1")
out=$(realpath -m "$2")
cd "$(dirname "$0")/../.."

# While this file of its own is there, meson-python 0.12 takes any build folder for a configured one.
rm -f .mesonpy-native-file.ini
trap 'rm -f .mesonpy-native-file.ini' EXIT

mkdir -p "$build"
/usr/bin/python3 -m build --wheel --no-isolation --skip-dependency-check --outdir "$out" "-Cbuilddir=$build" \
  "-Ccompile-args=-j$3" "-Csetup-args=-Dcadical_prefix=${TRAWL_CADICAL_PREFIX:-}"
