{{- $account := dict "name" (printf "%s-operator" (include "netplanner.name" .)) "namespace" .Release.Namespace -}}
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ $account.name }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "netplanner.labels" . | nindent 4 }}

{{- range .Values.namespaces | default (list "") }}
{{- include "netplanner.role" (dict "root" $ "file" "role" "suffix" "operator" "namespace" . "subjects" (list $account)) }}
{{- end }}

{{- include "netplanner.role" (dict "root" . "file" "leader_election_role" "suffix" "leader-election" "namespace" .Release.Namespace "subjects" (list $account)) }}

{{- if and (include "netplanner.metrics" .) .Values.metrics.secure }}
{{- include "netplanner.role" (dict "root" . "file" "metrics_auth_role" "suffix" "metrics-auth" "subjects" (list $account)) }}
{{- $readers := .Values.metrics.readers | default list }}
{{- with include "netplanner.scraper" . }}
{{- $readers = append $readers (dict "name" . "namespace" $.Release.Namespace) }}
{{- end }}
{{- include "netplanner.role" (dict "root" . "file" "metrics_reader_role" "suffix" "metrics-reader" "subjects" $readers) }}
{{- end }}

{{- if .Values.rbac.aggregate }}
{{- include "netplanner.role" (dict "root" . "file" "view_role" "suffix" "view") }}
{{- include "netplanner.role" (dict "root" . "file" "edit_role" "suffix" "edit") }}
{{- end }}
