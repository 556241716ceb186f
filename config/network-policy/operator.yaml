apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: netplanner-operator
  namespace: netplanner-system
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: netplanner
      app.kubernetes.io/component: operator
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{protocol: TCP, port: 8443}]
  egress:
    - ports: [{protocol: TCP, port: 443}, {protocol: TCP, port: 6443}]
