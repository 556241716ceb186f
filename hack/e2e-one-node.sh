#!/usr/bin/env bash
# Builds the image and the last release's, and runs a command, by default `make e2e`, on the one-node
# cluster of the reference material in ../shared.
# It serves machines that cannot run kind, and needs root.
#
#   hack/e2e-one-node.sh [COMMAND [ARG...]]
set -euo pipefail
cd "$(dirname "$0")/.."

cluster=../shared/tools/cluster
export TOOLS=${TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/netplanner/bin}
export PATH=$TOOLS:$PATH
[ $# -gt 0 ] || set -- make e2e

bash hack/packages.sh solver image node
bash hack/tools.sh etcd kube-apiserver kube-controller-manager kube-scheduler kubectl kubelet helm

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# These steps download Debian packages, so they get a second try.
retry() { "$@" || { sleep 10 && "$@"; }; }
echo "==> Making the base images" >&2
retry bash $cluster/base-images
retry make image IMAGE=localhost/netplanner:dev CONTAINER_TOOL=buildah
CONTAINER_TOOL=buildah retry bash hack/released.sh image localhost/netplanner:released
for tag in dev released; do
  buildah push -q "localhost/netplanner:$tag" "docker-archive:$work/$tag.tar:docker.io/library/netplanner:$tag"
done
export NETPLANNER_RELEASED_IMAGE=netplanner:released

# The cluster has no route out, so every module that the tests import must be here already.
go mod download
# one-node executes itself, which a read-only copy may not allow.
install -m 755 $cluster/one-node "$work/one-node"
echo "==> Starting a one-node cluster" >&2
STATE=$work/state KUBE_BIN=$TOOLS "$work/one-node" "$work/dev.tar" "$work/released.tar" -- "$@" || {
  status=$?
  tail -n 15 "$work"/state/*.log | cut -c1-300 >&2
  exit $status
}
