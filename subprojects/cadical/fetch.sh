#!/usr/bin/env bash
# Unpacks Debian's libcadical-dev from a suite that has the user-propagator interface into ./unpacked.
# Needs no root, and leaves the system's apt set-up untouched.
set -euo pipefail

suite=${TRAWL_CADICAL_SUITE:-forky}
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

mkdir -p "$work/lists/partial" "$work/cache/archives/partial"
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" >"$work/sources.list"
private=(-qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=- -o "Dir::State::Lists=$work/lists"
  -o "Dir::Cache=$work/cache" -o Acquire::Languages=none -o "APT::Sandbox::User=$(id -un)")
apt-get "${private[@]}" --error-on=any update
(cd "$work" && apt-get "${private[@]}" download "libcadical-dev/$suite")
dpkg -x "$work"/libcadical-dev_*.deb "$work/root"

mkdir -p "$work/unpacked/include" "$work/unpacked/lib"
cp "$work"/root/usr/include/*.h* "$work/unpacked/include"
find "$work/root" -name libcadical.a -exec cp {} "$work/unpacked/lib" \;
cp "$work/root/usr/share/doc/libcadical-dev/copyright" "$work/unpacked"

# The library was built against a glibc that names C23's fscanf separately.
glibc=$(getconf GNU_LIBC_VERSION)
if dpkg --compare-versions "${glibc#glibc }" lt 2.38; then
  objcopy --redefine-sym __isoc23_fscanf=__isoc99_fscanf "$work/unpacked/lib/libcadical.a"
fi

rm -rf "$here/unpacked"
mv "$work/unpacked" "$here/unpacked"
echo "CaDiCaL $(dpkg-deb -f "$work"/libcadical-dev_*.deb Version) is in $here/unpacked"
