#!/usr/bin/env bash
# Builds this tree's image and the last release's, and runs `make e2e` on a throw-away kind cluster.
set -euo pipefail
cd "$(dirname "$0")/.."

cluster=netplanner-e2e-$$
KUBECONFIG=$(mktemp)
export KUBECONFIG CONTAINER_TOOL=docker NETPLANNER_RELEASED_IMAGE=netplanner:released
trap 'kind delete cluster --name "$cluster"; rm -f "$KUBECONFIG"' EXIT

make image IMAGE=netplanner:dev
bash hack/released.sh image "$NETPLANNER_RELEASED_IMAGE"
kind create cluster --name "$cluster" --wait 2m
kind load docker-image netplanner:dev "$NETPLANNER_RELEASED_IMAGE" --name "$cluster"
make e2e IMAGE=netplanner:dev
