#!/usr/bin/env bash
# Writes dist/netplanner-VERSION.tgz, a chart whose default image is IMAGE.
#
#   hack/chart.sh REPOSITORY:TAG VERSION
set -euo pipefail
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -R charts/netplanner "$work/"
sed "s|^  repository: .*|  repository: ${1%:*}|" charts/netplanner/values.yaml >"$work/netplanner/values.yaml"
helm package "$work/netplanner" --version "${2#v}" --app-version "${1##*:}" --destination "${DIST:-dist}"
