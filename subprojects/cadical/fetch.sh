#!/usr/bin/env bash
# Unpacks Debian's libcadical-dev into ./unpacked, from the first suite whose version passes the self-test.
# Needs no root, and leaves the system's apt set-up untouched.
set -euo pipefail

suites=${TRAWL_CADICAL_SUITE:-forky stable testing sid}
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"

# shellcheck disable=SC2016  # $(REPO_URI) is apt's placeholder
mirror=${TRAWL_DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' \
  'Identifier: Packages' | sed -n 1p)}
if [[ -z $mirror ]]; then
  echo "apt knows no Debian mirror. Run 'apt-get update' as root, or set TRAWL_DEBIAN_MIRROR." >&2
  exit 1
fi

# download SUITE FOLDER
download() {
  local private=(-qq -o "Dir::Etc::SourceList=$2/sources.list" -o Dir::Etc::SourceParts=- -o "Dir::State::Lists=$2/lists"
    -o "Dir::Cache=$2/cache" -o Acquire::Languages=none -o "APT::Sandbox::User=$(id -un)")
  mkdir -p "$2/lists/partial" "$2/cache/archives/partial" "$2/unpacked/include" "$2/unpacked/lib"
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $1 main" >"$2/sources.list"
  apt-get "${private[@]}" --error-on=any update &&
    (cd "$2" && apt-get "${private[@]}" download "libcadical-dev/$1") &&
    dpkg -x "$2"/libcadical-dev_*.deb "$2/root" &&
    find "$2/root/usr/include" -name '*.h*' -exec cp {} "$2/unpacked/include" \; &&
    find "$2/root" -name libcadical.a -exec cp {} "$2/unpacked/lib" \; &&
    cp "$2/root/usr/share/doc/libcadical-dev/copyright" "$2/unpacked"
}

# A library of a later suite may use newer names for what older system libraries have too.
use_old_names() {
  local glibc name renamings=(--redefine-sym __cxa_call_terminate=_ZSt9terminatev)
  glibc=$(getconf GNU_LIBC_VERSION)
  if dpkg --compare-versions "${glibc#glibc }" ge 2.38; then return; fi
  for name in fscanf sscanf; do renamings+=(--redefine-sym "__isoc23_$name=__isoc99_$name"); done
  for name in strtol strtoll strtoul strtoull; do renamings+=(--redefine-sym "__isoc23_$name=$name"); done
  objcopy "${renamings[@]}" "$1"
}

for suite in $suites; do
  copy=$work/$suite/unpacked
  if download "$suite" "$work/$suite" && use_old_names "$copy/lib/libcadical.a" &&
    version=$("$here/self-test.sh" "-I$copy/include" "$copy/lib/libcadical.a" 2>/dev/null); then
    rm -rf "$here/unpacked"
    mv "$copy" "$here/unpacked"
    echo "CaDiCaL $version is in $here/unpacked"
    exit 0
  fi
  echo "The suite $suite has no CaDiCaL that passes the self-test." >&2
done
echo "Build CaDiCaL 2.1.3, 2.2.0 or 3.0.0 yourself, and name its folder in TRAWL_CADICAL_PREFIX." >&2
exit 1
