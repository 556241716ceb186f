#!/usr/bin/env bash
# Fails if a program that imports the last release would no longer compile against this tree.
set -euo pipefail
cd "$(dirname "$0")/.."

module=$(go list -m)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mkdir "$work/source"
bash hack/released.sh source "$work/source"
(cd "$work/source" && apidiff -m -w "$work/released.api" "$module")
# apidiff names each internal package that it passes over, and exits 0 whatever it finds.
if ! apidiff -m -incompatible "$work/released.api" "$module" >"$work/breaks" 2>"$work/log"; then
  cat "$work/log" >&2
  exit 1
fi
if [ -s "$work/breaks" ]; then
  echo "The released Go API is broken:" >&2
  cat "$work/breaks" >&2
  exit 1
fi
