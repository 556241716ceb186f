#!/usr/bin/env bash
# Gives the last release, from the Git history, for the test that upgrades from it.
#
#   hack/released.sh source FOLDER    writes its files there
#   hack/released.sh image IMAGE      builds its image, as its own hack/image.sh does
set -euo pipefail
cd "$(dirname "$0")/.."

released=$(sed -n 's/^RELEASED := //p' Makefile)

extract() {
  git cat-file -e "$released^{commit}" 2>/dev/null || {
    echo "This clone lacks the released commit $released; fetch the whole history." >&2
    exit 1
  }
  git archive "$released" | tar -x -C "$1"
}

case ${1:-} in
source) extract "$2" ;;
image)
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  extract "$work"
  bash "$work/hack/image.sh" "$2" "$released"
  ;;
*)
  echo "usage: hack/released.sh source FOLDER | image IMAGE" >&2
  exit 2
  ;;
esac
