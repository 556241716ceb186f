{{- /* helm upgrade --reuse-values brings no values that the release before lacked. */}}
{{- $policy := .Values.networkPolicy | default dict }}
{{- if $policy.enabled }}
{{- $api := $policy.apiServer | default dict }}
{{- $egress := dict "ports" list }}
{{- range $api.ports | default (list 443 6443) }}
{{- $_ := set $egress "ports" (append $egress.ports (dict "protocol" "TCP" "port" (int .))) }}
{{- end }}
{{- range $api.cidrs }}
{{- $_ := set $egress "to" (append ($egress.to | default list) (dict "ipBlock" (dict "cidr" .))) }}
{{- end }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "netplanner.name" . }}-operator
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "netplanner.labels" . | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "netplanner.selector" . | nindent 6 }}
  policyTypes: [Ingress, Egress]
  {{- if include "netplanner.metrics" . }}
  ingress:
    - ports: [{protocol: TCP, port: 8443}]
      {{- with $policy.metricsFrom }}
      from: {{ toJson . }}
      {{- end }}
  {{- end }}
  egress: {{- list $egress | toYaml | nindent 4 }}
{{- range $policy.solverNamespaces | default .Values.namespaces }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "netplanner.name" $ }}-solver
  namespace: {{ quote . }}
  labels: {{- include "netplanner.labels" $ | nindent 4 }}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/managed-by: netplanner}
  policyTypes: [Ingress, Egress]
  egress: {{- list $egress | toYaml | nindent 4 }}
{{- end }}
{{- end }}
