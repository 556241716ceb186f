image:
  repository: registry.example.com/netplanner
  tag: v1
  digest: sha256:0000000000000000000000000000000000000000000000000000000000000000
  pullPolicy: Always
  pullSecrets: [pull]
namespaces: [red, blue]
crd: {install: true}
rbac: {aggregate: true}
replicas: 2
leaderElection: true
logLevel: debug
solver:
  maxJobs: 3
  maxJobsPerNamespace: 2
  imagePullSecrets: [solver-pull]
  allowedPriorityClasses: [low, batch]
  allowedPodKeys: [kueue.x-k8s.io/]
  allowedTolerations: [batch]
  allowedNodeSelectors: [pool=batch, zone]
  maxTimeLimit: 30m
  maxWorkers: 4
  maxResources: {cpu: 2, memory: 4Gi}
networkPolicy:
  enabled: true
  solverNamespaces: [red]
  apiServer: {cidrs: [192.0.2.1/32, 192.0.2.2/32], ports: [6443]}
  metricsFrom: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}}]
metrics:
  enabled: true
  secure: true
  certSecret: metrics-tls
  readers: [{name: prometheus, namespace: monitoring}]
  serviceMonitor:
    enabled: true
    interval: 30s
    tokenSecret: prometheus-token
    labels: {release: prometheus}
    tlsConfig: {serverName: netplanner-metrics.netplanner-system.svc}
  alerts:
    enabled: true
    labels: {release: prometheus}
resources:
  requests: {cpu: 100m}
  limits: {memory: 2Gi}
podLabels: {team: net}
podAnnotations: {note: "a: {{ b }}"}
nodeSelector: {pool: system}
tolerations: [{key: dedicated, operator: Exists}]
affinity:
  podAntiAffinity:
    requiredDuringSchedulingIgnoredDuringExecution: [{topologyKey: kubernetes.io/hostname}]
priorityClassName: high
