# Lets solver pods reach the API server, and nothing else. Apply it in each namespace that has plans:
#   kubectl apply -n NAMESPACE -f config/network-policy/solver.yaml
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: netplanner-solver
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/managed-by: netplanner
  policyTypes: [Ingress, Egress]
  egress:
    - ports: [{protocol: TCP, port: 443}, {protocol: TCP, port: 6443}]
