nameReference:
  - kind: ConfigMap
    version: v1
    fieldSpecs:
      - group: netplanner.dev
        kind: NetworkPlan
        path: spec/traffic/measurements/configMaps
      - group: netplanner.dev
        kind: NetworkPlan
        path: spec/locationsFrom/configMap
      - group: netplanner.dev
        kind: NetworkPlan
        path: spec/installedFrom/configMap
