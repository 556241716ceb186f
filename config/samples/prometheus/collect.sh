#!/bin/sh
# Stores the day's traffic from Prometheus in one of seven ConfigMaps, which take turns by weekday.
set -eu
: "${PROMETHEUS:?}" "${QUERY:?}"
api=${API_SERVER:-https://kubernetes.default.svc}
account=${SERVICE_ACCOUNT:-/var/run/secrets/kubernetes.io/serviceaccount}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The range ends before the latest quarter of an hour, so the run at midnight completes yesterday.
end=$(($(date +%s) / 900 * 900 - 1))
start=$((end / 86400 * 86400))
name=prometheus-traffic-$((end / 86400 % 7))

curl --silent --show-error --fail --max-time 120 --output "$work/traffic.json" "$PROMETHEUS/api/v1/query_range" \
  --data-urlencode "query=$QUERY" --data "start=$start&end=$end&step=300"

# The ConfigMap may hold a good copy of this day, which only a whole answer with samples may replace.
refuse() {
  echo "Left ConfigMap $name as it is: $1" >&2
  exit 1
}
# Without white space and the hints on style that older servers give as warnings.
tr -d ' \t\r\n' <"$work/traffic.json" | sed -E 's/"PromQLinfo:([^"\\]|\\.)*",?//g' >"$work/plain.json"
has() { grep -q -E "$1" "$work/plain.json"; }
has '"status":"success"' || refuse "the query failed"
has '\}$' || refuse "the answer is cut off"
! has '"warnings":\["|"isPartial":true' || refuse "the answer is partial, or has warnings"
has '"values":\[\[' || refuse "the answer has no samples"

cat >"$work/configmap.json" <<END
{"apiVersion": "v1", "kind": "ConfigMap",
 "metadata": {"name": "$name", "labels": {"traffic": "prometheus"}},
 "binaryData": {"traffic.json.gz": "$(gzip -c "$work/traffic.json" | base64 | tr -d '\n')"}}
END
echo "Authorization: Bearer $(cat "$account/token")" >"$work/authorization"
curl --silent --show-error --fail --max-time 60 --output /dev/null --cacert "$account/ca.crt" --request PATCH \
  --header "@$work/authorization" --header "Content-Type: application/apply-patch+yaml" \
  --data-binary "@$work/configmap.json" \
  "$api/api/v1/namespaces/$(cat "$account/namespace")/configmaps/$name?fieldManager=prometheus-traffic&force=true"
echo "Wrote ConfigMap $name"
