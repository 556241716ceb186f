# Written by hack/genplan. The towns are real; the prices and traffic are invented.
apiVersion: netplanner.dev/v1alpha1
kind: NetworkPlan
metadata:
  name: provider
spec:
  locations:
    - {name: frankfurt, latitude: 50.11, longitude: 8.68, levels: [Backbone], traffic: {out: 4.379G, in: 34.566G}, siteCost: 15000}
    - {name: berlin, latitude: 52.52, longitude: 13.41, levels: [Backbone], traffic: {out: 5.769G, in: 37.021G}, siteCost: 15000}
    - {name: hamburg, latitude: 53.55, longitude: 9.99, levels: [Backbone, Access], traffic: {out: 3.402G, in: 24.671G}, siteCost: 15000, uplinks: 2}
    - {name: munich, latitude: 48.14, longitude: 11.58, levels: [Backbone, Access], traffic: {out: 6.306G, in: 53.518G}, siteCost: 15000, uplinks: 2}
    - {name: cologne, latitude: 50.94, longitude: 6.96, levels: [Backbone, Access], traffic: {out: 1.897G, in: 16.865G}, siteCost: 15000, uplinks: 2}
    - {name: stuttgart, latitude: 48.78, longitude: 9.18, levels: [Backbone, Access], traffic: {out: 9.204G, in: 69.503G}, siteCost: 15000, uplinks: 2}
    - {name: leipzig, latitude: 51.34, longitude: 12.37, levels: [Backbone, Access], traffic: {out: 4.35G, in: 32.212G}, siteCost: 15000, uplinks: 2}
    - {name: hannover, latitude: 52.37, longitude: 9.73, levels: [Backbone, Access], traffic: {out: 7.84G, in: 72.797G}, siteCost: 15000, uplinks: 2}
    - {name: essen, latitude: 51.46, longitude: 7.01, traffic: {out: 906M, in: 6.515G}}
    - {name: nuremberg, latitude: 49.45, longitude: 11.08, traffic: {out: 796M, in: 6.731G}}
    - {name: bremen, latitude: 53.08, longitude: 8.8, traffic: {out: 1.463G, in: 9.122G}}
    - {name: dresden, latitude: 51.05, longitude: 13.74, traffic: {out: 756M, in: 5.167G}}
    - {name: karlsruhe, latitude: 49.01, longitude: 8.4, traffic: {out: 209M, in: 1.398G}}
    - {name: bielefeld, latitude: 52.02, longitude: 8.53, traffic: {out: 1.158G, in: 9.559G}}
    - {name: kiel, latitude: 54.32, longitude: 10.13, traffic: {out: 2.743G, in: 20.079G}, uplinks: 2}
    - {name: magdeburg, latitude: 52.13, longitude: 11.63, traffic: {out: 1.659G, in: 13.12G}, uplinks: 2}
    - {name: erfurt, latitude: 50.98, longitude: 11.03, traffic: {out: 2.473G, in: 15.283G}, uplinks: 2}
    - {name: rostock, latitude: 54.09, longitude: 12.1, traffic: {out: 536M, in: 3.775G}}
    - {name: freiburg, latitude: 47.99, longitude: 7.85, traffic: {out: 195M, in: 1.623G}}
    - {name: kassel, latitude: 51.31, longitude: 9.49, traffic: {out: 2.877G, in: 20.079G}, uplinks: 2}
    - {name: saarbruecken, latitude: 49.23, longitude: 7, traffic: {out: 1.259G, in: 9.94G}}
    - {name: muenster, latitude: 51.96, longitude: 7.63, traffic: {out: 1.512G, in: 14.652G}, uplinks: 2}
    - {name: augsburg, latitude: 48.37, longitude: 10.9, traffic: {out: 515M, in: 4.263G}}
    - {name: aachen, latitude: 50.78, longitude: 6.08, traffic: {out: 1.098G, in: 7.649G}}
    - {name: regensburg, latitude: 49.01, longitude: 12.1, traffic: {out: 326M, in: 2.609G}}
    - {name: wuerzburg, latitude: 49.79, longitude: 9.95, traffic: {out: 235M, in: 1.633G}}
    - {name: braunschweig, latitude: 52.27, longitude: 10.52, traffic: {out: 1.006G, in: 7.68G}}
    - {name: chemnitz, latitude: 50.83, longitude: 12.92, traffic: {out: 1.148G, in: 7.211G}}
    - {name: mannheim, latitude: 49.49, longitude: 8.47, traffic: {out: 905M, in: 7.467G}}
    - {name: ulm, latitude: 48.4, longitude: 9.99, traffic: {out: 2.028G, in: 12.428G}, uplinks: 2}
    - {name: dortmund, latitude: 51.51, longitude: 7.47, traffic: {out: 494M, in: 4.581G}}
    - {name: duesseldorf, latitude: 51.23, longitude: 6.78, traffic: {out: 523M, in: 4.585G}}
    - {name: koblenz, latitude: 50.36, longitude: 7.59, traffic: {out: 1.188G, in: 8.907G}}
    - {name: goettingen, latitude: 51.53, longitude: 9.93, traffic: {out: 1.418G, in: 9.969G}}
    - {name: osnabrueck, latitude: 52.28, longitude: 8.05, traffic: {out: 312M, in: 2.303G}}
    - {name: cottbus, latitude: 51.76, longitude: 14.33, traffic: {out: 1.036G, in: 6.556G}}
    - {name: trier, latitude: 49.75, longitude: 6.64, traffic: {out: 1.771G, in: 14.111G}, uplinks: 2}
    - {name: luebeck, latitude: 53.87, longitude: 10.69, traffic: {out: 803M, in: 7.183G}}
    - {name: oldenburg, latitude: 53.14, longitude: 8.21, traffic: {out: 881M, in: 6.911G}}
    - {name: giessen, latitude: 50.58, longitude: 8.68, traffic: {out: 941M, in: 5.758G}}
  hardware:
    routers:
      - {name: compact, cost: 30000, capacity: 4T}
      - {name: modular, cost: 100000, capacity: 48T}
    linkTypes:
      - name: 10ge
        capacity: 10G
        fixedCost: 4000
        distanceCost:
          - {upToKm: 50, perKm: 40}
          - {perKm: 22}
        maxParallel: 4
      - name: 100ge
        capacity: 100G
        fixedCost: 12000
        distanceCost:
          - {upToKm: 50, perKm: 120}
          - {perKm: 70}
        maxParallel: 4
      - name: 400ge
        capacity: 400G
        fixedCost: 28000
        distanceCost:
          - {upToKm: 50, perKm: 260}
          - {perKm: 160}
        maxParallel: 8
  costs:
    currency: EUR
    period: year
  candidateLinks:
    nearest: 5
    routeFactor: 1.3
  exits:
    - {name: internet, locations: [frankfurt, berlin], sharePercent: 95}
  maxDelayMs: 12
  maxUtilizationPercent: 75
  backbone:
    survivability: Protected
    routing: ECMP
    failureUtilizationPercent: 95
  solver:
    timeLimit: 30s
