{{/* The prefix of every name, short enough for the longest suffix. */}}
{{- define "netplanner.name" -}}
{{- ternary .Release.Name (printf "%s-netplanner" .Release.Name) (contains "netplanner" .Release.Name) | trunc 47 | trimSuffix "-" -}}
{{- end }}

{{- define "netplanner.selector" -}}
app.kubernetes.io/name: netplanner
app.kubernetes.io/component: operator
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "netplanner.labels" -}}
{{ include "netplanner.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{/* Not empty if metrics are served. */}}
{{- define "netplanner.metrics" -}}
{{- $enabled := toString .Values.metrics.enabled -}}
{{- if or (eq $enabled "true") (and (eq $enabled "auto") (not .Values.namespaces)) -}}
true
{{- else if or .Values.metrics.serviceMonitor.enabled .Values.metrics.alerts.enabled -}}
{{- fail "the ServiceMonitor and alerts need metrics: set metrics.enabled=true" -}}
{{- end -}}
{{- end }}

{{/* The account, and its token's Secret, that the ServiceMonitor scrapes with. Empty if the chart makes none. */}}
{{- define "netplanner.scraper" -}}
{{- $monitor := .Values.metrics.serviceMonitor -}}
{{- if and $monitor.enabled .Values.metrics.secure (not $monitor.tokenSecret) -}}
{{ include "netplanner.name" . }}-scraper
{{- end -}}
{{- end }}

{{/*
A role with the rules and labels of a file in generated/, and its binding if there are subjects.
It takes root, file, suffix, and optionally subjects and namespace. With no namespace it is cluster-wide.
*/}}
{{- define "netplanner.role" }}
{{- $source := .root.Files.Get (printf "generated/%s.yaml" .file) | fromYaml }}
{{- $kind := ternary "ClusterRole" "Role" (empty .namespace) }}
{{- $metadata := dict "name" (printf "%s-%s" (include "netplanner.name" .root) .suffix) }}
{{- $_ := set $metadata "labels" (merge (include "netplanner.labels" .root | fromYaml) ($source.metadata.labels | default dict)) }}
{{- with .namespace }}{{ $_ := set $metadata "namespace" . }}{{ end }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}
metadata: {{- toYaml $metadata | nindent 2 }}
rules: {{- toYaml $source.rules | nindent 2 }}
{{- with .subjects }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}Binding
metadata: {{- toYaml $metadata | nindent 2 }}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: {{ $kind }}
  name: {{ $metadata.name }}
subjects:
  {{- range . }}
  - kind: ServiceAccount
    name: {{ .name | quote }}
    namespace: {{ .namespace | quote }}
  {{- end }}
{{- end }}
{{- end }}
