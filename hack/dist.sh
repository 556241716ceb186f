#!/usr/bin/env bash
# Writes dist/netplanner_VERSION_OS_ARCH.tar.gz and its checksum.
#
#   hack/dist.sh VERSION
#
# Where COIN-OR's static libraries are installed, as on Debian, they are linked in, and the binary
# needs only the C library. Elsewhere it needs the shared libraries that it was built with.
set -euo pipefail
cd "$(dirname "$0")/.."

name=netplanner_$1_$(go env GOOS)_$(go env GOARCH)
dist=${DIST:-dist}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$dist" "$work/$name" "$work/static"

static_library() {
  local path
  path=$($(go env CXX) -print-file-name="lib$1.a") && [ -f "$path" ] && echo "$path"
}

# copy_licence LIBRARY adds the licence of the Debian package that LIBRARY came from.
copy_licence() {
  local package
  package=$(dpkg-query -S "$(readlink -f "$1")" 2>/dev/null | cut -d: -f1) || return 0
  install -D -m 644 "/usr/share/doc/$package/copyright" "$work/$name/licenses/$package" 2>/dev/null || true
}

ldflags="-s -w -X github.com/netplanner/netplanner/internal/cli.version=$1"
if [ "$(go env GOOS)" = linux ] && static_library Clp >/dev/null && static_library gfortran >/dev/null; then
  # The linker takes the static library when the first folder it searches holds no other.
  libraries=
  for flag in $(pkg-config --libs-only-l cbc) -lgfortran -lquadmath -lstdc++; do
    case $flag in -lm | -lpthread | -lrt) continue ;; esac
    path=$(static_library "${flag#-l}") || continue
    ln -sf "$path" "$work/static/"
    copy_licence "$path"
    libraries+=" $flag"
  done
  ldflags+=" -extldflags '-L$work/static -static-libgcc$libraries'"
fi

echo "==> Building $dist/$name.tar.gz" >&2
go build -o "$work/$name/netplanner" -ldflags "$ldflags" ./cmd/netplanner
ln -s netplanner "$work/$name/kubectl-netplanner"
mkdir -p "$work/$name/licenses"
cp internal/report/atlas/NOTICE "$work/$name/licenses/world-atlas"
for path in README.md LICENSE docs charts config examples; do
  [ ! -e $path ] || cp -R $path "$work/$name/"
done
tar -C "$work" -czf "$dist/$name.tar.gz" "$name"
cd "$dist"
if command -v sha256sum >/dev/null; then sha256sum "$name.tar.gz"; else shasum -a 256 "$name.tar.gz"; fi >"$name.tar.gz.sha256"
