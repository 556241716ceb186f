# The pinned weights leave three equal ways from hub to far and two back, whatever the solver makes
# of the free link. Every backbone router sends 100M to every other.
apiVersion: netplanner.dev/v1alpha1
kind: NetworkPlan
metadata:
  name: ecmp
spec:
  locations:
    - {name: hub, levels: [Backbone], traffic: {out: 500M, in: 500M}}
    - {name: north, levels: [Backbone], traffic: {out: 500M, in: 500M}}
    - {name: middle, levels: [Backbone], traffic: {out: 500M, in: 500M}}
    - {name: south, levels: [Backbone], traffic: {out: 500M, in: 500M}}
    - {name: far, levels: [Backbone], traffic: {out: 500M, in: 500M}}
    - {name: spur, levels: [Backbone], traffic: {out: 500M, in: 500M}}
    - {name: branch, uplinks: 2}
  hardware:
    routers: [{name: core}]
    linkTypes: [{name: 10G, capacity: 10G, fixedCost: 1}]
  candidateLinks: {listedOnly: true}
  links:
    - {from: hub, to: north, required: true, ospfWeight: 100, reverseOspfWeight: 100}
    - {from: hub, to: middle, required: true, ospfWeight: 150, reverseOspfWeight: 50}
    - {from: hub, to: south, required: true, ospfWeight: 70, reverseOspfWeight: 300}
    - {from: north, to: far, required: true, ospfWeight: 100, reverseOspfWeight: 100}
    - {from: middle, to: far, required: true, ospfWeight: 50, reverseOspfWeight: 150}
    - {from: south, to: far, required: true, ospfWeight: 130, reverseOspfWeight: 20}
    - {from: spur, to: hub, required: true}
    - {from: spur, to: north, required: true, ospfWeight: 400, reverseOspfWeight: 350}
    - {from: branch, to: south}
    - {from: branch, to: spur}
  exits:
    - {name: internet, locations: [north, middle]}
  backbone: {routing: ECMP, weights: PerDirection}
  solver: {timeLimit: 2m, targetGapPercent: 100}
