#!/usr/bin/env bash
# usage: build-deb.sh FOLDER JOBS
# Builds the Debian packages from a copy of the working tree, and leaves them in FOLDER.
set -euo pipefail

out=$(realpath -m "$1")
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mkdir "$work/trawl"
cd "$root"
cp -r LICENSE NOTICE meson.build meson_options.txt solver src subprojects src/packaging/debian "$work/trawl"

# A package's maintainer is whoever builds it.
name=${DEBFULLNAME:-$(git config user.name || id -un)}
email=${DEBEMAIL:-$(git config user.email || echo "$(id -un)@$(uname -n)")}
version=$(sed -n "s/^  version: '\(.*\)',$/\1/p" meson.build)

cd "$work/trawl"
control=$(<debian/control)
echo "${control/@MAINTAINER@/"$name <$email>"}" >debian/control
printf 'trawl (%s) unstable; urgency=medium\n\n  * Build of version %s.\n\n -- %s <%s>  %s\n' \
  "$version" "$version" "$name" "$email" "$(date -R)" >debian/changelog
{ cat LICENSE && echo && cat NOTICE; } >debian/copyright

DEB_BUILD_OPTIONS="noautodbgsym ${DEB_BUILD_OPTIONS:-}" dpkg-buildpackage --build=binary --no-sign "--jobs=$2"
mkdir -p "$out"
mv -v "$work"/*.deb "$out"
