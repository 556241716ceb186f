#!/usr/bin/env bash
# Builds pinned tools from Go modules, unless the cache already holds that version.
#
#   hack/tools.sh TOOL...
#
# The cache is $TOOLS, by default ~/.cache/netplanner/bin, and is shared by all checkouts.
# hack/kubernetes/go.mod pins etcd and the Kubernetes programs; the rest are pinned here.
set -euo pipefail

TOOLS=${TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/netplanner/bin}
cd "$(dirname "$0")/kubernetes"
mkdir -p "$TOOLS"

cached() { [ "$(go version -m "$TOOLS/$1" 2>/dev/null | awk '$1 == "mod" {print $3}')" = "$2" ]; }
pinned() { awk -v module="$1" '$1 == module {print $2; exit}' go.mod; }
announce() { echo "==> Building $1 $2 into $TOOLS (once; this can take minutes)" >&2; }

# released TOOL PACKAGE VERSION builds a tool with the dependencies it was released with.
released() {
  cached "$1" "$3" && return
  announce "$1" "$3"
  GOBIN=$TOOLS go install "$2@$3"
}

# from_module TOOL MODULE PACKAGE builds a tool with the dependencies in hack/kubernetes/go.mod.
# Kubernetes' programs report v0.0.0 unless told their version, and Helm then refuses the chart.
from_module() {
  local version stamp
  version=$(pinned "$2")
  stamp=k8s.io/component-base/version.gitVersion=$version
  cached "$1" "$version" && [[ $(go version -m "$TOOLS/$1") == *"$stamp"* ]] && return
  announce "$1" "$version"
  go build -ldflags "-X $stamp" -o "$TOOLS/$1.$$" "$3"
  mv -f "$TOOLS/$1.$$" "$TOOLS/$1"
}

for tool in "$@"; do
  case $tool in
  actionlint) released "$tool" github.com/rhysd/actionlint/cmd/actionlint v1.7.12 ;;
  apidiff) released "$tool" golang.org/x/exp/cmd/apidiff v0.0.0-20261121134650-e1094eeca1b5 ;;
  controller-gen) released "$tool" sigs.k8s.io/controller-tools/cmd/controller-gen v0.23.0 ;;
  golangci-lint) released "$tool" github.com/golangci/golangci-lint/v2/cmd/golangci-lint v2.15.0 ;;
  helm) released "$tool" helm.sh/helm/v4/cmd/helm v4.3.2 ;;
  kind) released "$tool" sigs.k8s.io/kind v0.33.0 ;;
  kube-apiserver | kube-controller-manager | kube-scheduler | kubectl | kubelet)
    from_module "$tool" k8s.io/kubernetes "k8s.io/kubernetes/cmd/$tool"
    ;;
  etcd)
    [ -x "$TOOLS/etcd" ] && continue
    if installed=$(command -v etcd); then
      ln -sf "$installed" "$TOOLS/etcd"
    else
      from_module etcd go.etcd.io/etcd/server/v3 go.etcd.io/etcd/server/v3
    fi
    ;;
  *)
    echo "tools.sh: no tool is called '$tool'" >&2
    exit 2
    ;;
  esac
done
