# A network that is already there, whose link from hamburg to frankfurt is overloaded.
# netplanner solve -f config/samples/weights.yaml cures that with weights alone.
apiVersion: netplanner.dev/v1alpha1
kind: NetworkPlan
metadata:
  name: weights
spec:
  objective: Utilization
  maxUtilizationPercent: 90
  backbone: {routing: ECMP, weights: PerDirection}
  candidateLinks: {listedOnly: true}
  locations:
    - {name: hamburg, latitude: 53.55, longitude: 9.99, levels: [Backbone], traffic: {out: 150G, in: 110G}}
    - {name: berlin, latitude: 52.52, longitude: 13.41, levels: [Backbone], traffic: {out: 70G, in: 90G}}
    - {name: cologne, latitude: 50.94, longitude: 6.96, levels: [Backbone], traffic: {out: 50G, in: 70G}}
    - {name: leipzig, latitude: 51.34, longitude: 12.37, levels: [Backbone], traffic: {out: 30G, in: 30G}}
    - {name: frankfurt, latitude: 50.11, longitude: 8.68, levels: [Backbone], traffic: {out: 150G, in: 130G}}
    - {name: stuttgart, latitude: 48.78, longitude: 9.18, levels: [Backbone], traffic: {out: 40G, in: 50G}}
    - {name: munich, latitude: 48.14, longitude: 11.58, levels: [Backbone], traffic: {out: 70G, in: 80G}}
  hardware:
    routers:
      - {name: core}
    linkTypes:
      - {name: 100g, capacity: 100G}
  installed:
    routers:
      - {location: hamburg, router: core}
      - {location: berlin, router: core}
      - {location: cologne, router: core}
      - {location: leipzig, router: core}
      - {location: frankfurt, router: core}
      - {location: stuttgart, router: core}
      - {location: munich, router: core}
    links:
      - {from: hamburg, to: berlin, type: 100g, ospfWeight: 10}
      - {from: hamburg, to: cologne, type: 100g, ospfWeight: 10}
      - {from: hamburg, to: frankfurt, type: 100g, ospfWeight: 10}
      - {from: berlin, to: leipzig, type: 100g, ospfWeight: 10}
      - {from: cologne, to: frankfurt, type: 100g, ospfWeight: 10}
      - {from: cologne, to: stuttgart, type: 100g, ospfWeight: 10}
      - {from: leipzig, to: frankfurt, type: 100g, ospfWeight: 10}
      - {from: leipzig, to: munich, type: 100g, ospfWeight: 10}
      - {from: frankfurt, to: munich, type: 100g, ospfWeight: 10}
      - {from: stuttgart, to: munich, type: 100g, ospfWeight: 10}
