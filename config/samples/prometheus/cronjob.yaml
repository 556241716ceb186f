apiVersion: batch/v1
kind: CronJob
metadata:
  name: prometheus-traffic
spec:
  schedule: "*/15 * * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 2
      activeDeadlineSeconds: 600
      template:
        spec:
          serviceAccountName: prometheus-traffic
          restartPolicy: Never
          securityContext:
            runAsNonRoot: true
            seccompProfile: {type: RuntimeDefault}
          containers:
            - name: collect
              # Any image will do that has sh, curl, gzip and a numeric USER.
              image: netplanner:dev
              command: [sh, /script/collect.sh]
              env:
                - name: PROMETHEUS
                  value: http://prometheus-operated.monitoring.svc:9090
                # One series a pair of locations, in bits per second, with the labels src and dst.
                - name: QUERY
                  value: 8 * sum by (src, dst) (rate(flow_bytes_total[5m]))
              resources:
                requests: {cpu: 10m, memory: 32Mi}
                limits: {memory: 128Mi}
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities: {drop: [ALL]}
              volumeMounts:
                - {name: script, mountPath: /script}
                - {name: tmp, mountPath: /tmp}
          volumes:
            - name: script
              configMap: {name: prometheus-traffic-script}
            - name: tmp
              emptyDir: {}
