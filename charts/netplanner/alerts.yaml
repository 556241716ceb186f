groups:
  - name: netplanner
    rules:
      - alert: NetworkPlanStalled
        expr: max by (namespace, plan) (netplanner_plan_condition{type="Stalled"}) == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Planning of {{ $labels.namespace }}/{{ $labels.plan }} needs a person.
          description: kubectl describe networkplan names the cause and the remedy.
      - alert: NetworkPlanOverloaded
        expr: max by (namespace, plan) (netplanner_plan_condition{type="Overloaded"}) == 1
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: The design of {{ $labels.namespace }}/{{ $labels.plan }} does not carry the measured traffic.
          description: status.traffic.worstLink names the busiest link.
      - alert: NetworkPlanMeasurementsStale
        expr: max by (namespace, plan) (netplanner_plan_condition{type="MeasurementsStale"}) == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Measurements for {{ $labels.namespace }}/{{ $labels.plan }} have stopped arriving.
          description: status.traffic.lastMeasuredAt is the time of the newest. Check the collector.
      - alert: NetworkPlanNotReady
        expr: max by (namespace, plan) (netplanner_plan_condition{type="Ready"}) == 0
        for: 2h
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.namespace }}/{{ $labels.plan }} has had no current design for two hours."
          description: The Ready condition says what it waits for.
