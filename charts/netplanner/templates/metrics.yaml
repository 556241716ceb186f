{{- if include "netplanner.metrics" . -}}
apiVersion: v1
kind: Service
metadata:
  name: {{ include "netplanner.name" . }}-metrics
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "netplanner.labels" . | nindent 4 }}
spec:
  selector: {{- include "netplanner.selector" . | nindent 4 }}
  ports:
    - {name: metrics, port: 8443, targetPort: metrics}
{{- $monitor := .Values.metrics.serviceMonitor }}
{{- $scraper := include "netplanner.scraper" . }}
{{- if $scraper }}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ $scraper }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "netplanner.labels" . | nindent 4 }}
automountServiceAccountToken: false
---
apiVersion: v1
kind: Secret
type: kubernetes.io/service-account-token
metadata:
  name: {{ $scraper }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "netplanner.labels" . | nindent 4 }}
  annotations:
    kubernetes.io/service-account.name: {{ $scraper }}
{{- end }}
{{- if $monitor.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "netplanner.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- merge (include "netplanner.labels" . | fromYaml) ($monitor.labels | default dict) | toYaml | nindent 4 }}
spec:
  selector:
    matchLabels: {{- include "netplanner.selector" . | nindent 6 }}
  endpoints:
    - port: metrics
      interval: {{ $monitor.interval }}
      # The namespace label is the plan's, not the operator's.
      honorLabels: true
      {{- if .Values.metrics.secure }}
      scheme: https
      authorization:
        type: Bearer
        credentials:
          name: {{ $monitor.tokenSecret | default $scraper | quote }}
          key: token
      tlsConfig: {{- $monitor.tlsConfig | default (dict "insecureSkipVerify" true) | toYaml | nindent 8 }}
      {{- end }}
{{- end }}
{{- if .Values.metrics.alerts.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "netplanner.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- merge (include "netplanner.labels" . | fromYaml) (.Values.metrics.alerts.labels | default dict) | toYaml | nindent 4 }}
spec: {{- .Files.Get "alerts.yaml" | nindent 2 }}
{{- end }}
{{- end }}
