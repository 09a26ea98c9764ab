#!/usr/bin/env bash
# usage: clean-root.sh FOLDER
# As root: makes a minimal Debian 12 in FOLDER, clones the committed project there, and follows docs/install.md.
# It downloads several hundred MB and builds the project five times, so ./dev test does not run it.
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd)
clean=$(realpath -m "${1:?usage: clean-root.sh FOLDER}")
example=/srv/trawl/benchmarks/examples/bounded-counter.smt2

# inside USER COMMAND. The mounts are private to the command, and end with it.
inside() {
  # shellcheck disable=SC2016  # the inner shell expands these
  unshare --mount sh -c 'mount -t proc proc "$1/proc" && mount --rbind /dev "$1/dev" &&
    exec chroot --userspec="$2" "$1" env -i PATH=/usr/sbin:/usr/bin HOME=/tmp TRAWL_JOBS="$4" bash -ec "$3"' \
    sh "$clean" "$1" "$2" "${TRAWL_JOBS:-}"
}

if [[ ! -d $clean/etc/apt ]]; then
  # shellcheck disable=SC2016  # $(REPO_URI) is apt's placeholder
  mirror=${TRAWL_DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)}
  debootstrap --variant=minbase bookworm "$clean" "$mirror"
fi
# The root uses this system's mirror, so it also takes this system's rules for that mirror's dates.
apt-config dump Acquire::Check-Valid-Until Acquire::Check-Date >"$clean/etc/apt/apt.conf.d/50host"
rm -rf "$clean/srv/trawl"
git clone --quiet "file://$root" "$clean/srv/trawl"

if [[ ! -e $clean/usr/bin/meson ]]; then
  echo "== A user who is not root is told what to install"
  { inside nobody "/srv/trawl/dev run $example" 2>&1 || true; } | grep 'sudo apt-get install'
fi

echo "== ./dev run, from another folder"
[[ $(inside root "cd /tmp && /srv/trawl/dev run $example") == sat ]]

echo "== The Debian package"
inside root "/srv/trawl/dev package && apt-get install -qq --reinstall /srv/trawl/build/package/*.deb"
[[ $(inside nobody "cd /tmp && trawl $example") == sat ]]

echo "== The Python package: Debian's, the wheel, and from a git URL"
solving="-c 'import trawl; print(trawl.solve(\"$example\").answer)'"
[[ $(inside nobody "cd /tmp && python3 $solving") == sat ]]
inside root "apt-get remove -qq python3-trawl && rm -rf /tmp/venv-* && cd /tmp
  python3 -m venv venv-wheel && venv-wheel/bin/pip install --no-index /srv/trawl/build/package/trawl-*.whl
  python3 -m venv --system-site-packages venv-git
  venv-git/bin/pip install --no-index --no-build-isolation git+file:///srv/trawl"
for kind in wheel git; do [[ $(inside nobody "cd /tmp && venv-$kind/bin/python $solving") == sat ]]; done

echo "== The archive, in a root that holds nothing else"
bare=$clean/tmp/bare
rm -rf "$bare" && mkdir "$bare"
tar -C "$bare" --strip-components=1 -xzf "$clean"/srv/trawl/build/package/trawl-*-x86_64-linux.tar.gz
for problem in "$clean"/srv/trawl/benchmarks/examples/*.smt2; do
  [[ "; expect: $(chroot --userspec=65534:65534 "$bare" /trawl --jobs 8 --check <"$problem")" == "$(head -n 1 "$problem")" ]]
done
(cd "$bare" && ls NOTICE licences/{LGPL-2.1,LGPL-3,GPL-3,SOURCES} competition/tooldefs/trawl.py \
  competition/benchmark-defs/trawl{,-model}.xml.template >/dev/null)

echo "== Linking the archive's executable anew"
[[ $(inside nobody "/tmp/bare/relink/link.sh /tmp/relinked && /tmp/relinked $example") == sat ]]

echo "== ./dev test"
inside root "/srv/trawl/dev test"

echo "== As a Meson subproject"
inside root "rm -rf /tmp/consumer && mkdir -p /tmp/consumer/subprojects && cd /tmp/consumer
  cp /srv/trawl/tests/install/consumer/meson.build /srv/trawl/tests/api/examples/*.cpp .
  ln -s /srv/trawl subprojects/trawl
  meson setup build --force-fallback-for=trawl && ninja -C build -j \${TRAWL_JOBS:-\$(nproc)} && build/horn && build/smt"
