#!/usr/bin/env bash
# usage: build-archive.sh BUILD FOLDER JOBS
# Links the objects in Meson's folder BUILD into a static executable, and leaves its archive in FOLDER.
# Needs Debian 12 on x86-64, and no root. It does not compile Trawl: build 'trawl' and 'src/libtrawl.a' first.
set -euo pipefail

build=$(realpath "$1")
out=$(realpath -m "$2")
jobs=$3
here=$(cd "$(dirname "$0")" && pwd)
root=$(cd "$here/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
umask 022

version=$("$build/trawl" --version)
name=trawl-${version#trawl }-x86_64-linux
stage=$work/$name
mkdir -p "$stage/relink" "$stage/licences"

# shellcheck disable=SC2016  # these are dpkg's placeholders
source_of() { dpkg-query -W -f '${source:Package}=${source:Version}\n' "$@"; }

# Debian has no libflint.a, so it is compiled from the source of the installed version.
fetch_flint() {
  local mirror private=(-qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)")
  # shellcheck disable=SC2016  # $(REPO_URI) is apt's placeholder
  mirror=${TRAWL_DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' \
    'Identifier: Packages' | sed -n 1p)}
  if [[ -z $mirror ]]; then
    echo "apt knows no Debian mirror. Run 'apt-get update' as root, or set TRAWL_DEBIAN_MIRROR." >&2
    exit 1
  fi
  mkdir -p "$work/lists/partial" "$work/cache/archives/partial" "$work/download" "$flint"
  echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror bookworm main" >"$work/sources.list"
  apt-get "${private[@]}" --error-on=any update
  (cd "$work/download" && apt-get "${private[@]}" source --download-only "$flint_source" >/dev/null)
  dpkg-source -q --no-check --no-copy -x "$work"/download/*.dsc "$work/source" # apt has verified the files
  mv "$work/source" "$flint/source"
}

# Trawl and CaDiCaL, as Meson links them.
cd "$build"
cp src/libtrawl.a libtrawl-solver.a "$stage/relink"
while read -r word; do
  case $word in
  trawl.p/*.o) cp "$word" "$stage/relink" ;;
  */libcadical.a | */libcadical.so) cp "${word%.*}.a" "$stage/relink" ;;
  -lcadical) cp "$(c++ -print-file-name=libcadical.a)" "$stage/relink" ;;
  esac
done < <(ninja -t commands trawl | tail -n 1 | xargs -n 1)

flint_source=$(source_of libflint-dev)
flint=$build/static-${flint_source/=/-}
if [[ ! -d $flint/source ]]; then
  echo "Fetching and compiling FLINT's source" >&2
  fetch_flint
fi
/usr/bin/python3 "$here/static_flint.py" "$flint/source" "$flint" "$jobs" "$stage"/relink/*
cp "$flint/libflint.a" "$here/archive/link.sh" "$stage/relink"
strip --strip-debug --enable-deterministic-archives "$stage"/relink/*.[ao]
"$stage/relink/link.sh" "$stage/trawl"
[[ $("$stage/trawl" --check "$root/benchmarks/examples/even-steps.smt2") == sat ]]

for package in libc6-dev libflint-dev libgmp-dev libmpfr-dev zlib1g-dev "libstdc++-$(c++ -dumpversion)-dev" \
  libcli11-dev nlohmann-json3-dev robin-map-dev; do
  origin=$(source_of "$package")
  echo "$origin" >>"$stage/licences/SOURCES"
  cp "/usr/share/doc/$package/copyright" "$stage/licences/${origin%%=*}.copyright"
done
cp /usr/share/common-licenses/{GPL-2,GPL-3,LGPL-2.1,LGPL-3} "$stage/licences"
cp "$root/LICENSE" "$root/NOTICE" "$here/archive/README" "$build/src/packaging/trawl.1" "$stage"
(cd "$here" && cp --parents competition/tooldefs/*.py competition/benchmark-defs/*.template termcomp/* \
  completion/{trawl.bash,trawl.fish,_trawl} "$stage")

mkdir -p "$out"
tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner --mode=u+w,go=u-w -czf "$out/$name.tar.gz" "$name"
echo "$out/$name.tar.gz"
