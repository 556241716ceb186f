#!/usr/bin/env bash
# Fails if a program that imports a released commit would no longer compile against this tree.
#
#   hack/apidiff.sh COMMIT...
set -euo pipefail
cd "$(dirname "$0")/.."

module=$(go list -m)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

status=0
for commit in "$@"; do
  mkdir "$work/$commit"
  git archive "$commit" | tar -x -C "$work/$commit"
  (cd "$work/$commit" && apidiff -m -w "$work/$commit.api" "$module")
  breaks=$(apidiff -m -incompatible "$work/$commit.api" "$module" 2>"$work/log") || { cat "$work/log" >&2 && exit 1; }
  if [ -n "$breaks" ]; then
    printf 'The Go API of %s is broken:\n%s\n' "$commit" "$breaks" >&2
    status=1
  fi
done
exit $status
