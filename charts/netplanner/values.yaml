# The image of the operator and of its solver Jobs.
image:
  repository: netplanner
  # Default: the chart's appVersion.
  tag: ""
  # A digest, such as sha256:..., replaces the tag.
  digest: ""
  pullPolicy: IfNotPresent
  # Names of Secrets in the release's namespace.
  pullSecrets: []

# Watch only these namespaces, which must exist, with no cluster-wide rights. Default: all.
namespaces: []

crd:
  # Installs and upgrades the CRD. Uninstalling keeps it, and with it every plan.
  install: true

rbac:
  # Lets the standard view, edit and admin roles read and write NetworkPlans.
  aggregate: true

replicas: 1
leaderElection: true
logLevel: info

solver:
  maxJobs: 8
  maxJobsPerNamespace: 4
  # Names of Secrets in each plan's namespace.
  imagePullSecrets: []
  # The priority classes that plans may use. Default: all but system-*.
  allowedPriorityClasses: []
  # Prefixes of the label and annotation keys that plans may set. Default: all but those known to grant rights.
  allowedPodKeys: []
  # The keys of the taints that plans may tolerate. Default: all.
  allowedTolerations: []
  # The node labels that plans may select, as key or key=value. Default: all.
  allowedNodeSelectors: []
  # Caps on a plan, such as 30m, 4 and {cpu: 2, memory: 4Gi}. The resources are also the default limits.
  maxTimeLimit: ""
  maxWorkers: 0
  maxResources: {}

networkPolicy:
  # Lets the operator reach the API server and be scraped, and nothing else.
  enabled: false
  # Namespaces whose solver pods get a policy too. Default: those under namespaces.
  solverNamespaces: []
  apiServer:
    # Its own addresses and ports, not those of the kubernetes Service. Default: any address.
    cidrs: []
    ports: [443, 6443]
  # The peers that may scrape metrics, as in a NetworkPolicy's from. Default: any.
  metricsFrom: []

metrics:
  # Checking a reader's token takes a cluster-wide right, so auto is off when namespaces are listed.
  enabled: auto
  # HTTPS, for authorised readers only. With false, metrics are plain HTTP and open to all.
  secure: true
  # A kubernetes.io/tls Secret. Default: a self-signed certificate.
  certSecret: ""
  # Service accounts that may read metrics, such as {name: prometheus, namespace: monitoring}.
  readers: []
  # These two need the Prometheus operator.
  serviceMonitor:
    enabled: false
    interval: 60s
    labels: {}
    # Default: the certificate is not verified.
    tlsConfig: {}
    # A Secret of the release's namespace, with a reader's token under the key token.
    # Default: the chart makes an account that may read metrics, and its token.
    tokenSecret: ""
  alerts:
    enabled: false
    labels: {}

resources:
  requests: {cpu: 50m, memory: 64Mi}
  limits: {memory: 1Gi}
podLabels: {}
podAnnotations: {}
nodeSelector: {}
tolerations: []
affinity: {}
priorityClassName: ""
