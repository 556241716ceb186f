apiVersion: v2
name: netplanner
description: An operator that designs IP networks and proves how far from optimal a design can be
type: application
version: 0.2.0
appVersion: dev
# Solver Jobs use backoffLimitPerIndex and FailIndex. The -0 admits vendors' suffixes, as in 1.29.4-gke.1.
kubeVersion: ">=1.29.0-0"
keywords: [network-design, ospf, optimisation]
