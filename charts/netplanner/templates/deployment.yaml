{{- if and (gt (int .Values.replicas) 1) (not .Values.leaderElection) }}
{{- fail "more than one replica needs leaderElection=true" }}
{{- end }}
{{- $metrics := include "netplanner.metrics" . }}
{{- $certSecret := and $metrics .Values.metrics.secure .Values.metrics.certSecret }}
{{- $image := .Values.image -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "netplanner.name" . }}-operator
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "netplanner.labels" . | nindent 4 }}
spec:
  replicas: {{ .Values.replicas }}
  {{- if not .Values.leaderElection }}
  strategy:
    rollingUpdate: {maxSurge: 0, maxUnavailable: 1}
  {{- end }}
  selector:
    matchLabels: {{- include "netplanner.selector" . | nindent 6 }}
  template:
    metadata:
      labels: {{- merge (include "netplanner.labels" . | fromYaml) (.Values.podLabels | default dict) | toYaml | nindent 8 }}
      {{- with .Values.podAnnotations }}
      annotations: {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      serviceAccountName: {{ include "netplanner.name" . }}-operator
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      {{- range $field, $value := pick .Values "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
      {{- with $value }}
      {{ $field }}: {{ toJson . }}
      {{- end }}
      {{- end }}
      {{- with $image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ quote . }}
        {{- end }}
      {{- end }}
      containers:
        - name: manager
          image: {{ print $image.repository (ternary ":" "@" (empty $image.digest)) (coalesce $image.digest $image.tag .Chart.AppVersion) | quote }}
          imagePullPolicy: {{ $image.pullPolicy }}
          args:
            - operator
            - --leader-elect={{ .Values.leaderElection }}
            - --health-probe-bind-address=:8081
            - --log-level={{ .Values.logLevel }}
            - --max-jobs={{ int .Values.solver.maxJobs }}
            - --max-jobs-per-namespace={{ int .Values.solver.maxJobsPerNamespace }}
            {{- if $metrics }}
            - --metrics-bind-address=:8443
            - --metrics-secure={{ .Values.metrics.secure }}
            {{- end }}
            {{- if $certSecret }}
            - --metrics-cert-dir=/metrics-cert
            {{- end }}
            {{- range $flag, $list := dict
              "namespaces" .Values.namespaces
              "solver-image-pull-secrets" .Values.solver.imagePullSecrets
              "allowed-priority-classes" .Values.solver.allowedPriorityClasses
              "allowed-pod-keys" .Values.solver.allowedPodKeys
              "allowed-tolerations" .Values.solver.allowedTolerations
              "allowed-node-selectors" .Values.solver.allowedNodeSelectors }}
            {{- with $list }}
            - {{ printf "--%s=%s" $flag (join "," .) | quote }}
            {{- end }}
            {{- end }}
            {{- with .Values.solver.maxTimeLimit }}
            - --max-time-limit={{ . }}
            {{- end }}
            {{- with .Values.solver.maxWorkers }}
            - --max-workers={{ int . }}
            {{- end }}
            {{- range $name, $amount := .Values.solver.maxResources }}
            - --max-solver-resources={{ $name }}={{ $amount }}
            {{- end }}
          env:
            - name: POD_NAME
              valueFrom: {fieldRef: {fieldPath: metadata.name}}
            - name: POD_NAMESPACE
              valueFrom: {fieldRef: {fieldPath: metadata.namespace}}
            - name: GOMEMLIMIT
              valueFrom: {resourceFieldRef: {resource: limits.memory, divisor: "1"}}
          ports:
            - {name: health, containerPort: 8081}
            {{- if $metrics }}
            - {name: metrics, containerPort: 8443}
            {{- end }}
          livenessProbe:
            httpGet: {path: /healthz, port: health}
            periodSeconds: 20
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: health}
            periodSeconds: 5
            timeoutSeconds: 5
          resources: {{- toYaml .Values.resources | nindent 12 }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
      {{- if $certSecret }}
          volumeMounts:
            - {name: metrics-cert, mountPath: /metrics-cert, readOnly: true}
      volumes:
        - name: metrics-cert
          secret: {secretName: {{ quote $certSecret }}}
      {{- end }}
