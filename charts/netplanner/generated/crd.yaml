---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    controller-gen.kubebuilder.io/version: v0.23.0
  name: networkplans.netplanner.dev
spec:
  group: netplanner.dev
  names:
    kind: NetworkPlan
    listKind: NetworkPlanList
    plural: networkplans
    shortNames:
    - nplan
    singular: networkplan
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .status.conditions[?(@.type=="Ready")].status
      name: Ready
      type: string
    - jsonPath: .status.summary.backboneNodes
      name: Backbone
      type: integer
    - jsonPath: .status.summary.cost
      name: Cost
      type: string
    - jsonPath: .status.summary.gap
      name: Gap
      type: string
    - jsonPath: .status.summary.utilization
      name: Utilization
      type: string
    - jsonPath: .status.summary.state
      name: Status
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].message
      name: Message
      priority: 1
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    name: v1alpha1
    schema:
      openAPIV3Schema:
        description: |-
          NetworkPlan asks for the cheapest IP network that carries the given traffic, with a proof of how
          far from optimal the design can be.
        properties:
          apiVersion:
            description: |-
              APIVersion defines the versioned schema of this representation of an object.
              Servers should convert recognized schemas to the latest internal value, and
              may reject unrecognized values.
              More info: https://git.k8s.io/community/contributors/devel/sig-architecture/api-conventions.md#resources
            type: string
          kind:
            description: |-
              Kind is a string value representing the REST resource this object represents.
              Servers may infer this from the endpoint the client submits requests to.
              Cannot be updated.
              In CamelCase.
              More info: https://git.k8s.io/community/contributors/devel/sig-architecture/api-conventions.md#types-kinds
            type: string
          metadata:
            type: object
          spec:
            description: spec states the locations, the traffic, what can be bought
              and the rules.
            properties:
              access:
                description: access sets the uplinks of the locations at the Access
                  level.
                properties:
                  uplinks:
                    description: uplinks is 1, or 2 for a backup to another parent.
                      A location may say otherwise. Default 1.
                    format: int32
                    maximum: 2
                    minimum: 1
                    type: integer
                type: object
              aggregation:
                description: aggregation sets how many locations take the Aggregation
                  level, and their uplinks.
                properties:
                  maxNodes:
                    description: 'maxNodes is the largest number of locations on this
                      level. Default: no limit.'
                    format: int32
                    maximum: 2147483647
                    minimum: 0
                    type: integer
                  minNodes:
                    description: 'minNodes is the least number of locations on this
                      level. Default: none but what survivability needs.'
                    format: int32
                    maximum: 2147483647
                    minimum: 0
                    type: integer
                  uplinks:
                    description: |-
                      uplinks, under aggregation only, is 1, or 2 for a backup to another parent. A location may say
                      otherwise. Default 1.
                    format: int32
                    maximum: 2
                    minimum: 1
                    type: integer
                type: object
              backbone:
                description: backbone sets the size of the backbone and the failures
                  it must withstand.
                properties:
                  failureUtilizationPercent:
                    description: |-
                      failureUtilizationPercent limits the load of a Protected network's links after a failure, and
                      that of every backup uplink. Default 100.
                    exclusiveMinimum: true
                    maximum: 1000
                    minimum: 0
                    type: number
                  maxNodes:
                    description: 'maxNodes is the largest number of locations on this
                      level. Default: no limit.'
                    format: int32
                    maximum: 2147483647
                    minimum: 0
                    type: integer
                  minNodes:
                    description: 'minNodes is the least number of locations on this
                      level. Default: none but what survivability needs.'
                    format: int32
                    maximum: 2147483647
                    minimum: 0
                    type: integer
                  routing:
                    description: |-
                      routing is UniquePaths, which allows no two equally short paths, or ECMP, under which a router
                      splits traffic equally among its next hops. Default UniquePaths.
                    enum:
                    - UniquePaths
                    - ECMP
                    type: string
                  survivability:
                    description: |-
                      survivability is Connected; Biconnected, with three nodes or more that stay connected after
                      losing any one; or Protected, which also keeps the routing's rules and enough capacity after any one
                      link, node or shared risk fails. Default Biconnected.
                    enum:
                    - Connected
                    - Biconnected
                    - Protected
                    type: string
                  uplinks:
                    description: |-
                      uplinks, under aggregation only, is 1, or 2 for a backup to another parent. A location may say
                      otherwise. Default 1.
                    format: int32
                    maximum: 2
                    minimum: 1
                    type: integer
                  weights:
                    description: weights is Symmetric, or PerDirection, which lets
                      a link's two weights differ. Default Symmetric.
                    enum:
                    - Symmetric
                    - PerDirection
                    type: string
                type: object
                x-kubernetes-validations:
                - message: the backbone has no uplinks; set them under access or aggregation
                  rule: '!has(self.uplinks)'
              candidateLinks:
                description: candidateLinks tells which links may be built besides
                  those under links.
                properties:
                  listedOnly:
                    description: listedOnly generates none, which leaves the listed
                      and the installed links. Default false.
                    type: boolean
                  nearest:
                    description: |-
                      nearest is how many possible Backbone locations, and how many possible Aggregation locations,
                      each location may link to. Default 10.
                    format: int32
                    maximum: 2147483647
                    minimum: 1
                    type: integer
                  routeFactor:
                    description: routeFactor is the km of fibre for each km of great
                      circle, on links that state no km. Default 1.
                    maximum: 100
                    minimum: 1
                    type: number
                type: object
              costs:
                description: costs names the currency and the period of all costs,
                  for reports.
                properties:
                  currency:
                    description: currency is text such as EUR.
                    maxLength: 16
                    type: string
                  period:
                    description: period is the time that a cost pays for, as text
                      such as "year" or "5 years".
                    maxLength: 32
                    type: string
                type: object
              demands:
                description: demands are directed traffic, on top of the locations'
                  totals. Repeats add up.
                items:
                  description: Demand is directed traffic between two locations, or
                    a location and an exit.
                  properties:
                    from:
                      description: from is the name of the sending location or exit.
                      maxLength: 63
                      minLength: 1
                      type: string
                    maxDelayMs:
                      description: 'maxDelayMs limits the pair''s one-way delay in
                        the intact network. Default: no limit.'
                      maximum: 1000000
                      minimum: 0
                      type: number
                    rate:
                      description: rate is the traffic, such as 20M.
                      x-kubernetes-int-or-string: true
                    to:
                      description: to is the name of the receiving location or exit.
                      maxLength: 63
                      minLength: 1
                      type: string
                  required:
                  - from
                  - rate
                  - to
                  type: object
                type: array
                x-kubernetes-list-type: atomic
              exits:
                description: exits are outside networks, such as the Internet, that
                  several backbone locations reach.
                items:
                  description: |-
                    Exit is an outside network. A location's traffic with it, both ways, uses the nearest of its
                    locations that is in service.
                  properties:
                    locations:
                      description: 'locations reach the exit. Each must have levels:
                        [Backbone].'
                      items:
                        maxLength: 63
                        minLength: 1
                        type: string
                      minItems: 1
                      type: array
                      x-kubernetes-list-type: atomic
                    name:
                      description: |-
                        name is any text of up to 63 characters that no location or other exit has. It may be one end
                        of a demand or a measurement.
                      maxLength: 63
                      minLength: 1
                      type: string
                    sharePercent:
                      description: |-
                        sharePercent of every location's out goes to the exit, and of its in comes from it. The gravity
                        model spreads the rest. Default 0.
                      maximum: 100
                      minimum: 0
                      type: number
                  required:
                  - locations
                  - name
                  type: object
                maxItems: 1000
                type: array
                x-kubernetes-list-type: atomic
              hardware:
                description: hardware is what can be bought.
                properties:
                  linkTypes:
                    description: linkTypes are the kinds of circuit and their tariffs.
                    items:
                      description: LinkType is a kind of circuit and its tariff.
                      properties:
                        capacity:
                          description: capacity is the rate of one circuit in each
                            direction, such as 155M.
                          x-kubernetes-int-or-string: true
                        distanceCost:
                          description: |-
                            distanceCost prices each km in its own band, nearest first. The type is not offered past the
                            last upToKm. Default: distance is free.
                          items:
                            description: DistanceBand prices the kilometres from the
                              end of the previous band.
                            properties:
                              perKm:
                                description: perKm is the price of each km in the
                                  band. Default 0.
                                maximum: 1000000000000000
                                minimum: 0
                                type: number
                              upToKm:
                                description: upToKm is where the band ends. Only the
                                  last band may omit it, and then has no end.
                                maximum: 1000000
                                minimum: 0
                                type: number
                            type: object
                          maxItems: 100
                          type: array
                          x-kubernetes-list-type: atomic
                        fixedCost:
                          description: fixedCost is the price of one circuit before
                            distance. Default 0.
                          maximum: 1000000000000000
                          minimum: 0
                          type: number
                        levels:
                          description: 'levels are where the type may serve. A link''s
                            level is that of its lower end. Default: all.'
                          items:
                            description: Level is a place in the hierarchy.
                            enum:
                            - Backbone
                            - Aggregation
                            - Access
                            type: string
                          minItems: 1
                          type: array
                          x-kubernetes-list-type: atomic
                        maxKm:
                          description: 'maxKm is the longest link of this type. Default:
                            no limit.'
                          maximum: 1000000
                          minimum: 0
                          type: number
                        maxParallel:
                          description: maxParallel is how many circuits of this type
                            one link may bundle. Default 1.
                          format: int32
                          maximum: 10000
                          minimum: 1
                          type: integer
                        name:
                          description: name is any text of up to 63 characters, unique
                            among the link types.
                          maxLength: 63
                          minLength: 1
                          type: string
                      required:
                      - capacity
                      - name
                      type: object
                    maxItems: 1000
                    minItems: 1
                    type: array
                    x-kubernetes-list-type: atomic
                  routers:
                    description: routers are the router models. Every Backbone and
                      Aggregation location gets one.
                    items:
                      description: Router is a router model.
                      properties:
                        capacity:
                          description: 'capacity limits the summed capacity of all
                            attached links, such as 160G. Default: no limit.'
                          x-kubernetes-int-or-string: true
                        cost:
                          description: cost is the price of one router. Default 0.
                          maximum: 1000000000000000
                          minimum: 0
                          type: number
                        levels:
                          description: 'levels are where the model may serve: Backbone,
                            Aggregation. Default [Backbone].'
                          items:
                            description: Level is a place in the hierarchy.
                            enum:
                            - Backbone
                            - Aggregation
                            - Access
                            type: string
                          minItems: 1
                          type: array
                          x-kubernetes-list-type: atomic
                        maxBackboneLinks:
                          description: 'maxBackboneLinks limits the router''s backbone
                            neighbours. Default: no limit.'
                          format: int32
                          maximum: 2147483647
                          minimum: 0
                          type: integer
                        maxChildren:
                          description: 'maxChildren limits the locations attached
                            to the router. Default: no limit.'
                          format: int32
                          maximum: 2147483647
                          minimum: 0
                          type: integer
                        name:
                          description: name is any text of up to 63 characters, unique
                            among the routers.
                          maxLength: 63
                          minLength: 1
                          type: string
                      required:
                      - name
                      type: object
                    maxItems: 1000
                    minItems: 1
                    type: array
                    x-kubernetes-list-type: atomic
                required:
                - linkTypes
                - routers
                type: object
              installed:
                description: installed is the network that is already owned, and what
                  keeping or changing it costs.
                properties:
                  links:
                    description: |-
                      links are the links in service, on any level. Each is a candidate unless it is forbidden.
                      Of two uplinks of one location, the first is the primary. Entries for one pair that have the same
                      type and weights are one bundle.
                    items:
                      description: InstalledLink is a link in service.
                      properties:
                        changeCost:
                          description: changeCost is paid, besides the price of the
                            added circuits, when its type or count changes. Default
                            0.
                          maximum: 1000000000000000
                          minimum: 0
                          type: number
                        count:
                          description: count is the number of bundled circuits. Default
                            1.
                          format: int32
                          maximum: 10000
                          minimum: 1
                          type: integer
                        from:
                          description: from is the name of the location at one end.
                          maxLength: 63
                          minLength: 1
                          type: string
                        keepCost:
                          description: |-
                            keepCost is paid for the whole link, in place of the tariff, while its circuits stay. A smaller
                            bundle pays its share. Default 0.
                          maximum: 1000000000000000
                          minimum: 0
                          type: number
                        ospfWeight:
                          description: ospfWeight is today's weight of a backbone
                            link. To pin it, set ospfWeight under links.
                          format: int32
                          maximum: 65533
                          minimum: 1
                          type: integer
                        removeCost:
                          description: removeCost is paid when the link goes. Default
                            0.
                          maximum: 1000000000000000
                          minimum: 0
                          type: number
                        reverseOspfWeight:
                          description: 'reverseOspfWeight is today''s weight from
                            to to from. Default: ospfWeight.'
                          format: int32
                          maximum: 65533
                          minimum: 1
                          type: integer
                        to:
                          description: to is the name of the location at the other
                            end.
                          maxLength: 63
                          minLength: 1
                          type: string
                        type:
                          description: type is the name of its link type, under hardware.linkTypes.
                          maxLength: 63
                          minLength: 1
                          type: string
                        weightChangeCost:
                          description: weightChangeCost is paid when the link stays
                            in the backbone with another weight. Default 0.
                          maximum: 1000000000000000
                          minimum: 0
                          type: number
                      required:
                      - from
                      - to
                      - type
                      type: object
                    type: array
                    x-kubernetes-list-type: atomic
                  routers:
                    description: routers are the routers in service, one a location
                      at most.
                    items:
                      description: InstalledRouter is a router in service.
                      properties:
                        changeCost:
                          description: changeCost is paid, besides the new model's
                            cost, when another model replaces it. Default 0.
                          maximum: 1000000000000000
                          minimum: 0
                          type: number
                        keepCost:
                          description: keepCost is paid, in place of the model's cost,
                            while the router stays. Default 0.
                          maximum: 1000000000000000
                          minimum: 0
                          type: number
                        level:
                          description: |-
                            level is where it serves today, Backbone or Aggregation, for netplanner verify. It does not bind
                            a design. Default: the highest level that both the model and the location allow.
                          enum:
                          - Backbone
                          - Aggregation
                          - Access
                          type: string
                        location:
                          description: location is the name of the location where
                            the router stands.
                          maxLength: 63
                          minLength: 1
                          type: string
                        removeCost:
                          description: removeCost is paid when the location ends with
                            no router. Default 0.
                          maximum: 1000000000000000
                          minimum: 0
                          type: number
                        router:
                          description: router is the name of its model, under hardware.routers.
                          maxLength: 63
                          minLength: 1
                          type: string
                      required:
                      - location
                      - router
                      type: object
                    type: array
                    x-kubernetes-list-type: atomic
                type: object
              installedFrom:
                description: installedFrom reads further installed links and routers
                  from CSV in a ConfigMap of the same namespace.
                properties:
                  configMap:
                    description: configMap is the name of the ConfigMap.
                    maxLength: 253
                    minLength: 1
                    type: string
                  decimalSeparator:
                    description: decimalSeparator, Point or Comma, settles numbers
                      such as 1,234 where the file does not.
                    enum:
                    - Point
                    - Comma
                    type: string
                  encoding:
                    description: 'encoding is that of entries that are not Unicode,
                      such as windows-1251. Default: windows-1252, with a note.'
                    maxLength: 40
                    type: string
                  key:
                    description: 'key is the entry to read. Default: every entry.'
                    maxLength: 253
                    type: string
                  unit:
                    description: 'unit is that of bare numbers under capacity, where
                      the header names none. Default: they are refused.'
                    enum:
                    - bps
                    - kbps
                    - mbps
                    - gbps
                    - tbps
                    - bytesPerSecond
                    - bytes
                    type: string
                required:
                - configMap
                type: object
              links:
                description: links add or override candidate links. They are undirected,
                  and a pair appears once.
                items:
                  description: Link adds or overrides a candidate link.
                  properties:
                    delayMs:
                      description: 'delayMs is the one-way delay. Default: 0.005 for
                        each km.'
                      maximum: 1000000
                      minimum: 0
                      type: number
                    forbidden:
                      description: forbidden keeps every design from building the
                        link. Default false.
                      type: boolean
                    from:
                      description: from is the name of the location at one end.
                      maxLength: 63
                      minLength: 1
                      type: string
                    km:
                      description: 'km is the length. Default: the great circle times
                        the route factor, or 0 without coordinates.'
                      maximum: 1000000
                      minimum: 0
                      type: number
                    options:
                      description: 'options are the only link types on offer here.
                        Default: all, at the tariff.'
                      items:
                        description: LinkOption is a link type on offer on one link.
                        properties:
                          cost:
                            description: 'cost is the price of one circuit. Default:
                              the type''s tariff.'
                            maximum: 1000000000000000
                            minimum: 0
                            type: number
                          type:
                            description: type is the name of the link type.
                            maxLength: 63
                            minLength: 1
                            type: string
                        required:
                        - type
                        type: object
                      type: array
                      x-kubernetes-list-type: atomic
                    ospfWeight:
                      description: 'ospfWeight pins the weight, from 1 to 65533, if
                        the link is built in the backbone. Default: free.'
                      format: int32
                      maximum: 65533
                      minimum: 1
                      type: integer
                    required:
                      description: required makes every design build the link. Default
                        false.
                      type: boolean
                    reverseOspfWeight:
                      description: 'reverseOspfWeight is the pinned weight from to
                        to from, under PerDirection weights. Default: ospfWeight.'
                      format: int32
                      maximum: 65533
                      minimum: 1
                      type: integer
                    setupCost:
                      description: setupCost is paid once if the link is built and
                        not yet installed. Default 0.
                      maximum: 1000000000000000
                      minimum: 0
                      type: number
                    to:
                      description: to is the name of the location at the other end.
                      maxLength: 63
                      minLength: 1
                      type: string
                  required:
                  - from
                  - to
                  type: object
                type: array
                x-kubernetes-list-type: atomic
              locations:
                description: locations are the sites to connect. Required unless locationsFrom
                  is set.
                items:
                  description: Location is a site of the network.
                  properties:
                    aliases:
                      description: aliases are other names under which measurements
                        know this location, such as router addresses.
                      items:
                        maxLength: 253
                        minLength: 1
                        type: string
                      type: array
                      x-kubernetes-list-type: atomic
                    latitude:
                      description: latitude is in degrees north. A location without
                        coordinates has only its listed links.
                      maximum: 90
                      minimum: -90
                      type: number
                    levels:
                      description: 'levels are what the location may become: Backbone,
                        Aggregation, Access. Default [Access].'
                      items:
                        description: Level is a place in the hierarchy.
                        enum:
                        - Backbone
                        - Aggregation
                        - Access
                        type: string
                      minItems: 1
                      type: array
                      x-kubernetes-list-type: atomic
                    longitude:
                      description: longitude is in degrees east.
                      maximum: 180
                      minimum: -180
                      type: number
                    name:
                      description: name is any text of up to 63 characters, unique
                        among the locations.
                      maxLength: 63
                      minLength: 1
                      type: string
                    parent:
                      description: parent pins the location below the backbone, attached
                        to the named location.
                      maxLength: 63
                      type: string
                    routers:
                      description: 'routers names the router models that fit here.
                        Default: all.'
                      items:
                        type: string
                      type: array
                      x-kubernetes-list-type: atomic
                    siteCost:
                      description: siteCost is paid when the location gets a router
                        and has none installed. Default 0.
                      maximum: 1000000000000000
                      minimum: 0
                      type: number
                    traffic:
                      description: traffic is the location's totals, which the gravity
                        model spreads over all other locations.
                      properties:
                        in:
                          description: in is the rate that the location receives,
                            such as 380M. Default 0.
                          x-kubernetes-int-or-string: true
                        out:
                          description: out is the rate that the location sends, such
                            as 400M. Default 0.
                          x-kubernetes-int-or-string: true
                      type: object
                    uplinks:
                      description: |-
                        uplinks is 1, or 2 for a backup to another parent. It counts while the location is below the
                        backbone. Default: that of its level.
                      format: int32
                      maximum: 2
                      minimum: 1
                      type: integer
                  required:
                  - name
                  type: object
                maxItems: 50000
                type: array
                x-kubernetes-list-type: atomic
              locationsFrom:
                description: locationsFrom reads further locations from CSV in a ConfigMap
                  of the same namespace.
                properties:
                  configMap:
                    description: configMap is the name of the ConfigMap.
                    maxLength: 253
                    minLength: 1
                    type: string
                  decimalSeparator:
                    description: decimalSeparator, Point or Comma, settles numbers
                      such as 1,234 where the file does not.
                    enum:
                    - Point
                    - Comma
                    type: string
                  encoding:
                    description: |-
                      encoding is that of a file that is not Unicode, such as windows-1251 or shift_jis.
                      Default: windows-1252, with a note.
                    maxLength: 40
                    type: string
                  key:
                    description: 'key is the entry to read. Default: every entry.'
                    maxLength: 253
                    type: string
                  unit:
                    description: 'unit is that of bare numbers under out and in, where
                      the header names none. Default: they are refused.'
                    enum:
                    - bps
                    - kbps
                    - mbps
                    - gbps
                    - tbps
                    - bytesPerSecond
                    - bytes
                    type: string
                required:
                - configMap
                type: object
              maxDelayMs:
                description: 'maxDelayMs limits the one-way delay between any two
                  locations in the intact network. Default: no limit.'
                exclusiveMinimum: true
                maximum: 1000000
                minimum: 0
                type: number
              maxUtilizationPercent:
                description: maxUtilizationPercent limits the load of every link in
                  the intact network. Default 100.
                exclusiveMinimum: true
                maximum: 1000
                minimum: 0
                type: number
              maxWeightChanges:
                description: 'maxWeightChanges limits the installed links whose weights
                  may change. Default: no limit.'
                format: int32
                maximum: 2147483647
                minimum: 0
                type: integer
              objective:
                description: |-
                  objective is Cost, which designs the cheapest network, or Utilization, which leaves the installed
                  one as it is and sets its weights so that the busiest backbone link is least loaded. Default Cost.
                enum:
                - Cost
                - Utilization
                type: string
              replan:
                description: replan tells when new measurements lead to a new design.
                properties:
                  debounce:
                    description: debounce is how long measurements must rest before
                      a solve starts. Default 30s.
                    maxLength: 40
                    pattern: ^(0|([0-9]+(\.[0-9]+)?(ns|us|µs|ms|s|m|h|d|w))+)$
                    type: string
                  minInterval:
                    description: minInterval is the least time between solves that
                      measurements start. Default 10m.
                    maxLength: 40
                    pattern: ^(0|([0-9]+(\.[0-9]+)?(ns|us|µs|ms|s|m|h|d|w))+)$
                    type: string
                  minSavingsPercent:
                    description: minSavingsPercent is what a new design must save
                      to replace one that still fits. Default 1.
                    maximum: 100
                    minimum: 0
                    type: number
                  thresholdPercent:
                    description: |-
                      thresholdPercent is the drift from the traffic last planned for that starts a solve. Less drift
                      starts one only if the current design would overload. Default 5.
                    maximum: 1000000
                    minimum: 0
                    type: number
                type: object
              sharedRisks:
                description: |-
                  sharedRisks are groups of links that fail together, such as those in one duct. A Protected backbone
                  and a location with two uplinks withstand each; otherwise the failure analysis shows the effect.
                items:
                  description: SharedRisk is a group of links that fail together.
                  properties:
                    links:
                      description: links are the members. Those that a design builds
                        count.
                      items:
                        description: LinkEnds names a link.
                        properties:
                          from:
                            description: from is the name of the location at one end.
                            maxLength: 63
                            minLength: 1
                            type: string
                          to:
                            description: to is the name of the location at the other
                              end.
                            maxLength: 63
                            minLength: 1
                            type: string
                        required:
                        - from
                        - to
                        type: object
                      minItems: 1
                      type: array
                      x-kubernetes-list-type: atomic
                    name:
                      description: name is any text of up to 63 characters, unique
                        among the shared risks.
                      maxLength: 63
                      minLength: 1
                      type: string
                  required:
                  - links
                  - name
                  type: object
                maxItems: 1000
                type: array
                x-kubernetes-list-type: atomic
              solver:
                description: solver sets the effort of a solve and the pods that make
                  it.
                properties:
                  annotations:
                    additionalProperties:
                      type: string
                    description: annotations go on the solver Job and its pods.
                    maxProperties: 64
                    type: object
                  labels:
                    additionalProperties:
                      type: string
                    description: labels go on the solver Job and its pods, such as
                      kueue.x-k8s.io/queue-name.
                    maxProperties: 64
                    type: object
                  method:
                    description: |-
                      method proves the lower bound: branch-and-cut, or one of the baselines lagrangian and compact.
                      Default branch-and-cut.
                    enum:
                    - branch-and-cut
                    - lagrangian
                    - compact
                    type: string
                  nodeSelector:
                    additionalProperties:
                      type: string
                    description: nodeSelector keeps solver pods to nodes with these
                      labels.
                    maxProperties: 64
                    type: object
                  priorityClassName:
                    description: priorityClassName is the priority class of solver
                      pods.
                    maxLength: 253
                    type: string
                  resources:
                    description: |-
                      resources are those of each solver pod. Threads and memory follow the limits. Default: a request
                      that fits the plan's size.
                    properties:
                      limits:
                        additionalProperties:
                          description: Quantity is an amount of a Kubernetes resource,
                            such as 2, 500m or 1Gi.
                          pattern: ^\+?([0-9]{1,19}(\.[0-9]{0,9})?|\.[0-9]{1,9})([KMGTPE]i|[numkMGTPE]|[eE][+-]?[0-9]{1,2})?$
                          x-kubernetes-int-or-string: true
                        description: 'limits cap the pod, such as {cpu: 4, memory:
                          2Gi}.'
                        maxProperties: 16
                        type: object
                      requests:
                        additionalProperties:
                          description: Quantity is an amount of a Kubernetes resource,
                            such as 2, 500m or 1Gi.
                          pattern: ^\+?([0-9]{1,19}(\.[0-9]{0,9})?|\.[0-9]{1,9})([KMGTPE]i|[numkMGTPE]|[eE][+-]?[0-9]{1,2})?$
                          x-kubernetes-int-or-string: true
                        description: 'requests are reserved for the pod, such as {cpu:
                          2, memory: 1Gi}.'
                        maxProperties: 16
                        type: object
                    type: object
                  seed:
                    description: seed starts the search's random choices. Default
                      1.
                    format: int64
                    maximum: 9007199254740991
                    minimum: -9007199254740991
                    type: integer
                  targetGapPercent:
                    description: |-
                      targetGapPercent ends a solve once the design is proven this close to optimal. 0 asks for the
                      optimum. Default 0.1.
                    maximum: 1000000
                    minimum: 0
                    type: number
                  timeLimit:
                    description: timeLimit ends a solve with the best design so far,
                      such as 60s. Default 5m.
                    maxLength: 40
                    pattern: ^(0|([0-9]+(\.[0-9]+)?(ns|us|µs|ms|s|m|h|d|w))+)$
                    type: string
                  tolerations:
                    description: tolerations let solver pods run on tainted nodes.
                    items:
                      description: |-
                        The pod this Toleration is attached to tolerates any taint that matches
                        the triple <key,value,effect> using the matching operator <operator>.
                      properties:
                        effect:
                          description: |-
                            Effect indicates the taint effect to match. Empty means match all taint effects.
                            When specified, allowed values are NoSchedule, PreferNoSchedule and NoExecute.
                          type: string
                        key:
                          description: |-
                            Key is the taint key that the toleration applies to. Empty means match all taint keys.
                            If the key is empty, operator must be Exists; this combination means to match all values and all keys.
                          type: string
                        operator:
                          description: |-
                            Operator represents a key's relationship to the value.
                            Valid operators are Exists, Equal, Lt, and Gt. Defaults to Equal.
                            Exists is equivalent to wildcard for value, so that a pod can
                            tolerate all taints of a particular category.
                            Lt and Gt perform numeric comparisons (requires feature gate TaintTolerationComparisonOperators).
                          type: string
                        tolerationSeconds:
                          description: |-
                            TolerationSeconds represents the period of time the toleration (which must be
                            of effect NoExecute, otherwise this field is ignored) tolerates the taint. By default,
                            it is not set, which means tolerate the taint forever (do not evict). Zero and
                            negative values will be treated as 0 (evict immediately) by the system.
                          format: int64
                          type: integer
                        value:
                          description: |-
                            Value is the taint value the toleration matches to.
                            If the operator is Exists, the value should be empty, otherwise just a regular string.
                          type: string
                      type: object
                    maxItems: 64
                    type: array
                    x-kubernetes-list-type: atomic
                  workers:
                    description: workers is the number of pods that share the search.
                      Default 1.
                    format: int32
                    maximum: 64
                    minimum: 1
                    type: integer
                type: object
              suspend:
                description: suspend stops a running solve and starts none. The last
                  design stays in the status. Default false.
                type: boolean
              traffic:
                description: traffic adds growth and measurements.
                properties:
                  growthPercent:
                    description: growthPercent scales the whole matrix, declared and
                      measured. Default 0.
                    maximum: 1000000
                    minimum: -100
                    type: number
                  measurements:
                    description: |-
                      measurements names ConfigMaps of measured traffic. A measured pair counts as the larger of
                      measured and declared.
                    properties:
                      allowPartial:
                        description: |-
                          allowPartial accepts, with a note, a Prometheus answer that has warnings or is marked as partial.
                          Default: it is an error.
                        type: boolean
                      configMaps:
                        description: configMaps names ConfigMaps of the same namespace.
                          Each must exist.
                        items:
                          maxLength: 253
                          minLength: 1
                          type: string
                        maxItems: 1000
                        type: array
                        x-kubernetes-list-type: atomic
                      counters:
                        description: |-
                          counters tells whether the values are running totals, whose differences are the traffic.
                          Default: their behaviour tells, and a doubt is an error.
                        type: boolean
                      dateOrder:
                        description: dateOrder, DayFirst or MonthFirst, settles dates
                          such as 01/02/2026 where the file does not.
                        enum:
                        - DayFirst
                        - MonthFirst
                        type: string
                      decimalSeparator:
                        description: decimalSeparator, Point or Comma, settles numbers
                          such as 1,234 where the file does not.
                        enum:
                        - Point
                        - Comma
                        type: string
                      encoding:
                        description: |-
                          encoding is that of files that are not Unicode, such as windows-1251 or shift_jis.
                          Default: windows-1252, with a note.
                        maxLength: 40
                        type: string
                      fromLabel:
                        description: 'fromLabel is the Prometheus label, or the CSV
                          column, that names the sender. Default: from, source or
                          src.'
                        maxLength: 253
                        type: string
                      interval:
                        description: 'interval is the time over which byte counts,
                          such as pmacct''s, were summed. Default: they are refused.'
                        maxLength: 40
                        pattern: ^(0|([0-9]+(\.[0-9]+)?(ns|us|µs|ms|s|m|h|d|w))+)$
                        type: string
                      maxUnknownPercent:
                        description: |-
                          maxUnknownPercent is the share of the measured traffic that may belong to unknown locations.
                          Any share is reported; a larger one is an error. Default 5.
                        maximum: 100
                        minimum: 0
                        type: number
                      repeats:
                        description: |-
                          repeats tells what the rows of one pair are that have no time: successive Samples, or parts of
                          a Sum. Default Samples.
                        enum:
                        - Samples
                        - Sum
                        type: string
                      replicaLabels:
                        description: |-
                          replicaLabels are labels or columns that tell apart copies of one measurement, which count once.
                          Those whose name ends in "replica" always do.
                        items:
                          maxLength: 253
                          minLength: 1
                          type: string
                        maxItems: 100
                        type: array
                        x-kubernetes-list-type: atomic
                      selector:
                        description: selector picks ConfigMaps of the same namespace
                          by label.
                        properties:
                          matchExpressions:
                            description: matchExpressions is a list of label selector
                              requirements. The requirements are ANDed.
                            items:
                              description: |-
                                A label selector requirement is a selector that contains values, a key, and an operator that
                                relates the key and values.
                              properties:
                                key:
                                  description: key is the label key that the selector
                                    applies to.
                                  type: string
                                operator:
                                  description: |-
                                    operator represents a key's relationship to a set of values.
                                    Valid operators are In, NotIn, Exists and DoesNotExist.
                                  type: string
                                values:
                                  description: |-
                                    values is an array of string values. If the operator is In or NotIn,
                                    the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                    the values array must be empty. This array is replaced during a strategic
                                    merge patch.
                                  items:
                                    type: string
                                  type: array
                                  x-kubernetes-list-type: atomic
                              required:
                              - key
                              - operator
                              type: object
                            type: array
                            x-kubernetes-list-type: atomic
                          matchLabels:
                            additionalProperties:
                              type: string
                            description: |-
                              matchLabels is a map of {key,value} pairs. A single {key,value} in the matchLabels
                              map is equivalent to an element of matchExpressions, whose key field is "key", the
                              operator is "In", and the values array contains only "value". The requirements are ANDed.
                            type: object
                        type: object
                        x-kubernetes-map-type: atomic
                      staleAfter:
                        description: |-
                          staleAfter is the age of the newest sample at which the operator sets MeasurementsStale. 0 never
                          does. Default: 2d or three steps, whichever is longer, for samples that have a time.
                        maxLength: 40
                        pattern: ^(0|([0-9]+(\.[0-9]+)?(ns|us|µs|ms|s|m|h|d|w))+)$
                        type: string
                      statistic:
                        description: |-
                          statistic reduces each pair's samples to one rate: Peak, P95, Mean or Latest. Each keeps every
                          sampled time as a matrix of its own, and the design carries each. Default Peak.
                        enum:
                        - Peak
                        - P95
                        - Mean
                        - Latest
                        - Each
                        type: string
                      toLabel:
                        description: |-
                          toLabel is the Prometheus label, or the CSV column, that names the receiver. Default: to, target,
                          destination or dst.
                        maxLength: 253
                        type: string
                      unit:
                        description: |-
                          unit is that of bare numbers in files that name none: bps, kbps, mbps, gbps, tbps,
                          bytesPerSecond, or bytes with an interval. Default: such numbers are refused.
                        enum:
                        - bps
                        - kbps
                        - mbps
                        - gbps
                        - tbps
                        - bytesPerSecond
                        - bytes
                        type: string
                      window:
                        description: |-
                          window keeps the samples of this long, such as 168h or 7d, counted back from the newest.
                          Samples without a time always count. Default: all samples.
                        maxLength: 40
                        pattern: ^(0|([0-9]+(\.[0-9]+)?(ns|us|µs|ms|s|m|h|d|w))+)$
                        type: string
                    type: object
                type: object
            required:
            - hardware
            type: object
            x-kubernetes-validations:
            - message: locations or locationsFrom is required
              rule: has(self.locations) || has(self.locationsFrom)
          status:
            default:
              observedGeneration: -1
            description: status holds the last good design and the state of planning.
            properties:
              backbone:
                description: backbone is the top level of the last good design.
                properties:
                  links:
                    description: links join them.
                    items:
                      description: BackboneLink is a link between two backbone locations.
                      properties:
                        capacity:
                          description: capacity is that of all circuits together,
                            in each direction.
                          x-kubernetes-int-or-string: true
                        count:
                          description: count is the number of bundled circuits.
                          format: int32
                          type: integer
                        from:
                          description: from is the location at one end.
                          type: string
                        ospfWeight:
                          description: ospfWeight is the weight in the direction of
                            to, and the other way too unless reverseOspfWeight is
                            set.
                          format: int32
                          type: integer
                        reverseOspfWeight:
                          description: reverseOspfWeight is the weight in the direction
                            of from, where it differs.
                          format: int32
                          type: integer
                        to:
                          description: to is the location at the other end.
                          type: string
                        type:
                          description: type is the link type.
                          type: string
                        utilizationPercent:
                          description: utilizationPercent is that of the busier direction,
                            on the traffic planned for.
                          type: number
                      required:
                      - capacity
                      - count
                      - from
                      - ospfWeight
                      - to
                      - type
                      - utilizationPercent
                      type: object
                    maxItems: 2000
                    type: array
                    x-kubernetes-list-type: atomic
                  nodes:
                    description: nodes are the backbone's locations.
                    items:
                      description: BackboneNode is a location in the backbone.
                      properties:
                        name:
                          description: name is that of the location.
                          type: string
                        router:
                          description: router is the model that it gets.
                          type: string
                      required:
                      - name
                      - router
                      type: object
                    maxItems: 500
                    type: array
                    x-kubernetes-list-type: atomic
                  omitted:
                    description: omitted tells that nodes and links do not fit in
                      this object. The result has them.
                    type: boolean
                type: object
              conditions:
                description: |-
                  conditions are Ready: the design answers the spec and carries the traffic; Reconciling: a solve
                  is due or running; Stalled: planning needs a person; Overloaded: the design does not carry
                  the current traffic; and MeasurementsStale: measurements have stopped arriving.
                items:
                  description: Condition contains details for one aspect of the current
                    state of this API Resource.
                  properties:
                    lastTransitionTime:
                      description: |-
                        lastTransitionTime is the last time the condition transitioned from one status to another.
                        This should be when the underlying condition changed.  If that is not known, then using the time when the API field changed is acceptable.
                      format: date-time
                      type: string
                    message:
                      description: |-
                        message is a human readable message indicating details about the transition.
                        This may be an empty string.
                      maxLength: 32768
                      type: string
                    observedGeneration:
                      description: |-
                        observedGeneration represents the .metadata.generation that the condition was set based upon.
                        For instance, if .metadata.generation is currently 12, but the .status.conditions[x].observedGeneration is 9, the condition is out of date
                        with respect to the current state of the instance.
                      format: int64
                      minimum: 0
                      type: integer
                    reason:
                      description: |-
                        reason contains a programmatic identifier indicating the reason for the condition's last transition.
                        Producers of specific condition types may define expected values and meanings for this field,
                        and whether the values are considered a guaranteed API.
                        The value should be a CamelCase string.
                        This field may not be empty.
                      maxLength: 1024
                      minLength: 1
                      pattern: ^[A-Za-z]([A-Za-z0-9_,:]*[A-Za-z0-9_])?$
                      type: string
                    status:
                      description: status of the condition, one of True, False, Unknown.
                      enum:
                      - "True"
                      - "False"
                      - Unknown
                      type: string
                    type:
                      description: type of condition in CamelCase or in foo.example.com/CamelCase.
                      maxLength: 316
                      pattern: ^([a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?(([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9])$
                      type: string
                  required:
                  - lastTransitionTime
                  - message
                  - reason
                  - status
                  - type
                  type: object
                type: array
                x-kubernetes-list-map-keys:
                - type
                x-kubernetes-list-type: map
              cost:
                description: cost is that of the last good design.
                properties:
                  accessLinks:
                    description: accessLinks is the cost of the uplinks of Access
                      locations.
                    type: number
                  aggregationLinks:
                    description: aggregationLinks is the cost of the uplinks of Aggregation
                      locations.
                    type: number
                  backboneLinks:
                    description: backboneLinks is the cost of the links between backbone
                      locations.
                    type: number
                  removals:
                    description: removals is the cost of removing installed routers
                      and links.
                    type: number
                  routers:
                    description: routers is the cost of all routers.
                    type: number
                  sites:
                    description: sites is the cost of the sites that get a router.
                    type: number
                  total:
                    description: total is the sum of the others.
                    type: number
                  weightChanges:
                    description: weightChanges is the cost of changing installed weights.
                    type: number
                required:
                - accessLinks
                - aggregationLinks
                - backboneLinks
                - routers
                - sites
                - total
                type: object
              gapPercent:
                description: |-
                  gapPercent is 100 * (cost - lowerBound) / lowerBound, or that of the utilization where it is the
                  objective. It is absent while the bound is 0 and the objective is not.
                type: number
              history:
                description: history holds the last 10 solves that gave a design,
                  newest first.
                items:
                  description: Revision is one solve that gave a design.
                  properties:
                    cause:
                      description: cause says the reason in words.
                      type: string
                    changes:
                      description: changes lists the first 10 of them.
                      items:
                        type: string
                      maxItems: 10
                      type: array
                      x-kubernetes-list-type: atomic
                    cost:
                      description: cost is the design's total.
                      type: number
                    job:
                      description: job is the name of the Job.
                      type: string
                    reason:
                      description: reason is why the solve was due, as under job.
                      type: string
                    solveSeconds:
                      description: solveSeconds is the time that the slowest worker
                        took.
                      type: number
                    summary:
                      description: summary counts the changes from the design before,
                        as netplanner diff does.
                      type: string
                    time:
                      description: time is when the design was published.
                      format: date-time
                      type: string
                  required:
                  - cause
                  - cost
                  - job
                  - reason
                  - solveSeconds
                  - summary
                  - time
                  type: object
                maxItems: 10
                type: array
                x-kubernetes-list-type: atomic
              input:
                description: input names the snapshot of the spec and traffic that
                  the design, bound and gap answer.
                properties:
                  bytes:
                    description: bytes is the size of the content, uncompressed.
                    format: int64
                    type: integer
                  configMap:
                    description: configMap is the name of the first ConfigMap. Further
                      shards add -1, -2 and so on.
                    type: string
                  digest:
                    description: digest is the SHA-256 of the content, uncompressed.
                    type: string
                  measured:
                    description: measured tells whether the snapshot has measured
                      traffic.
                    type: boolean
                  shards:
                    description: shards counts the ConfigMaps.
                    format: int32
                    type: integer
                  specDigest:
                    description: specDigest covers the spec and its locations, but
                      not the measured traffic.
                    type: string
                required:
                - bytes
                - configMap
                - digest
                - shards
                - specDigest
                type: object
              job:
                description: job is the solve under way.
                properties:
                  attempt:
                    description: attempt counts the plan's Jobs from 1.
                    format: int64
                    type: integer
                  cause:
                    description: cause says the reason in words.
                    type: string
                  input:
                    description: input is the snapshot that the Job solves.
                    properties:
                      bytes:
                        description: bytes is the size of the content, uncompressed.
                        format: int64
                        type: integer
                      configMap:
                        description: configMap is the name of the first ConfigMap.
                          Further shards add -1, -2 and so on.
                        type: string
                      digest:
                        description: digest is the SHA-256 of the content, uncompressed.
                        type: string
                      measured:
                        description: measured tells whether the snapshot has measured
                          traffic.
                        type: boolean
                      shards:
                        description: shards counts the ConfigMaps.
                        format: int32
                        type: integer
                      specDigest:
                        description: specDigest covers the spec and its locations,
                          but not the measured traffic.
                        type: string
                    required:
                    - bytes
                    - configMap
                    - digest
                    - shards
                    - specDigest
                    type: object
                  name:
                    description: name is that of the Job.
                    type: string
                  podDigest:
                    description: podDigest identifies the settings of the Job's pods.
                    type: string
                  previous:
                    description: |-
                      previous is the Job's copy of the design in service, if it could not start from result: that
                      was lost, or the plan was restored from a backup.
                    properties:
                      bytes:
                        description: bytes is the size of the content, uncompressed.
                        format: int64
                        type: integer
                      configMap:
                        description: configMap is the name of the first ConfigMap.
                          Further shards add -1, -2 and so on.
                        type: string
                      digest:
                        description: digest is the SHA-256 of the content, uncompressed.
                        type: string
                      shards:
                        description: shards counts the ConfigMaps.
                        format: int32
                        type: integer
                    required:
                    - bytes
                    - configMap
                    - digest
                    - shards
                    type: object
                  progress:
                    description: progress is the best that the workers have reported.
                    properties:
                      backboneNodes:
                        description: backboneNodes counts the backbone's locations
                          in that design.
                        format: int32
                        type: integer
                      cost:
                        description: cost is that of the best design so far.
                        type: number
                      lowerBound:
                        description: lowerBound is the best bound so far.
                        type: number
                      updatedAt:
                        description: updatedAt is when these figures were written.
                        format: date-time
                        type: string
                      utilization:
                        description: utilization is the best so far, and its bound,
                          under objective Utilization.
                        properties:
                          lowerBoundPercent:
                            description: lowerBoundPercent is a utilisation that no
                              weights can beat.
                            type: number
                          percent:
                            description: percent is the highest utilisation of a backbone
                              link, over all matrices and, if Protected, all failures.
                            type: number
                        required:
                        - lowerBoundPercent
                        - percent
                        type: object
                    required:
                    - backboneNodes
                    - cost
                    - lowerBound
                    - updatedAt
                    type: object
                  reason:
                    description: |-
                      reason is why the solve was due: FirstDesign, SpecChanged, Requested, ResultLost, Overloaded,
                      InputLost, TrafficDrift or TooLargeToRoute.
                    type: string
                  replan:
                    description: replan is the value that the netplanner.dev/replan
                      annotation had.
                    type: string
                  startedAt:
                    description: startedAt is when the Job was created.
                    format: date-time
                    type: string
                  workers:
                    description: workers counts the Job's pods.
                    format: int32
                    maximum: 64
                    minimum: 1
                    type: integer
                required:
                - attempt
                - cause
                - input
                - name
                - podDigest
                - reason
                - startedAt
                - workers
                type: object
              lastHandledReplan:
                description: lastHandledReplan is the value of the netplanner.dev/replan
                  annotation that the design answers.
                type: string
              lastJob:
                description: lastJob is the last solve that ended.
                properties:
                  attempt:
                    description: attempt counts the plan's Jobs from 1.
                    format: int64
                    type: integer
                  cause:
                    description: cause says the reason in words.
                    type: string
                  endedAt:
                    description: endedAt is when the operator saw it end.
                    format: date-time
                    type: string
                  failures:
                    description: failures counts the Jobs that have failed in a row.
                    format: int32
                    type: integer
                  input:
                    description: input is the snapshot that the Job solves.
                    properties:
                      bytes:
                        description: bytes is the size of the content, uncompressed.
                        format: int64
                        type: integer
                      configMap:
                        description: configMap is the name of the first ConfigMap.
                          Further shards add -1, -2 and so on.
                        type: string
                      digest:
                        description: digest is the SHA-256 of the content, uncompressed.
                        type: string
                      measured:
                        description: measured tells whether the snapshot has measured
                          traffic.
                        type: boolean
                      shards:
                        description: shards counts the ConfigMaps.
                        format: int32
                        type: integer
                      specDigest:
                        description: specDigest covers the spec and its locations,
                          but not the measured traffic.
                        type: string
                    required:
                    - bytes
                    - configMap
                    - digest
                    - shards
                    - specDigest
                    type: object
                  message:
                    description: message says the outcome in words.
                    type: string
                  name:
                    description: name is that of the Job.
                    type: string
                  outcome:
                    description: outcome is Solved, Superseded, Suspended or the reason
                      for a failure.
                    type: string
                  podDigest:
                    description: podDigest identifies the settings of the Job's pods.
                    type: string
                  previous:
                    description: |-
                      previous is the Job's copy of the design in service, if it could not start from result: that
                      was lost, or the plan was restored from a backup.
                    properties:
                      bytes:
                        description: bytes is the size of the content, uncompressed.
                        format: int64
                        type: integer
                      configMap:
                        description: configMap is the name of the first ConfigMap.
                          Further shards add -1, -2 and so on.
                        type: string
                      digest:
                        description: digest is the SHA-256 of the content, uncompressed.
                        type: string
                      shards:
                        description: shards counts the ConfigMaps.
                        format: int32
                        type: integer
                    required:
                    - bytes
                    - configMap
                    - digest
                    - shards
                    type: object
                  reason:
                    description: |-
                      reason is why the solve was due: FirstDesign, SpecChanged, Requested, ResultLost, Overloaded,
                      InputLost, TrafficDrift or TooLargeToRoute.
                    type: string
                  replan:
                    description: replan is the value that the netplanner.dev/replan
                      annotation had.
                    type: string
                  startedAt:
                    description: startedAt is when the Job was created.
                    format: date-time
                    type: string
                  workers:
                    description: workers counts the Job's pods.
                    format: int32
                    maximum: 64
                    minimum: 1
                    type: integer
                required:
                - attempt
                - cause
                - endedAt
                - input
                - name
                - outcome
                - podDigest
                - reason
                - startedAt
                - workers
                type: object
              lowerBound:
                description: lowerBound is a cost that no valid design for the input
                  under input can beat.
                type: number
              notes:
                description: notes are what to know of the design, such as a search
                  that was cut short or an overload after a failure.
                items:
                  type: string
                maxItems: 10
                type: array
                x-kubernetes-list-type: atomic
              observedGeneration:
                default: -1
                description: observedGeneration is the generation of the spec that
                  the conditions describe.
                format: int64
                type: integer
              pending:
                description: pending is a change that waits for a solve.
                properties:
                  changedAt:
                    description: changedAt is when the input last changed.
                    format: date-time
                    type: string
                  inputDigest:
                    description: inputDigest identifies the input since then.
                    type: string
                  since:
                    description: since is when a solve became due.
                    format: date-time
                    type: string
                required:
                - changedAt
                - inputDigest
                - since
                type: object
              provedBy:
                description: provedBy is the version of netplanner that proved the
                  bound. It is absent if that was the first release.
                type: string
              result:
                description: result names the ConfigMap with the whole result, which
                  netplanner result prints.
                properties:
                  bytes:
                    description: bytes is the size of the content, uncompressed.
                    format: int64
                    type: integer
                  configMap:
                    description: configMap is the name of the first ConfigMap. Further
                      shards add -1, -2 and so on.
                    type: string
                  digest:
                    description: digest is the SHA-256 of the content, uncompressed.
                    type: string
                  shards:
                    description: shards counts the ConfigMaps.
                    format: int32
                    type: integer
                required:
                - bytes
                - configMap
                - digest
                - shards
                type: object
              stopReason:
                description: stopReason tells why the search ended, such as Optimal,
                  TargetGap or TimeLimit.
                type: string
              summary:
                description: summary holds the columns of kubectl get, for people.
                  Programs should read the other fields.
                properties:
                  backboneNodes:
                    description: backboneNodes counts the backbone's locations.
                    format: int32
                    type: integer
                  cost:
                    description: cost is that of the last good design or, until there
                      is one, the best so far.
                    type: string
                  gap:
                    description: gap goes with utilization if there is one, and else
                      with cost. It is rounded up.
                    type: string
                  state:
                    description: state is the reason of the Ready condition, or the
                      best cost and gap of the solve under way.
                    type: string
                  utilization:
                    description: utilization is that of the busiest backbone link,
                      under objective Utilization.
                    type: string
                type: object
              traffic:
                description: traffic tells how the design fares under the current
                  input.
                properties:
                  driftPercent:
                    description: driftPercent is the summed change of all measured
                      pairs, as a share of the traffic planned for.
                    type: number
                  inputDigest:
                    description: inputDigest identifies the current spec and traffic.
                      It equals input.digest if the design was made for them.
                    type: string
                  lastMeasuredAt:
                    description: lastMeasuredAt is the time of the newest sample,
                      where the age of the measurements is watched.
                    format: date-time
                    type: string
                  notes:
                    description: notes say what was read and what was left out.
                    items:
                      type: string
                    maxItems: 10
                    type: array
                    x-kubernetes-list-type: atomic
                  unknownPercent:
                    description: unknownPercent is the share of the measured traffic
                      that belongs to no location, and is left out.
                    type: number
                  worstLink:
                    description: worstLink is the busiest link of any level, in the
                      intact network.
                    properties:
                      from:
                        description: from is the location at one end.
                        type: string
                      to:
                        description: to is the location at the other end.
                        type: string
                      utilizationPercent:
                        description: utilizationPercent is that of the busier direction.
                        type: number
                    required:
                    - from
                    - to
                    - utilizationPercent
                    type: object
                required:
                - inputDigest
                type: object
              utilization:
                description: utilization is what the weights reach under objective
                  Utilization. lowerBound is then 0.
                properties:
                  beforePercent:
                    description: beforePercent is that of the weights in service before,
                      on the same traffic.
                    type: number
                  lowerBoundPercent:
                    description: lowerBoundPercent is a utilisation that no weights
                      can beat.
                    type: number
                  overloaded:
                    description: overloaded tells that a link is past its limit even
                      so. The weights stand all the same.
                    type: boolean
                  percent:
                    description: percent is the highest utilisation of a backbone
                      link, over all matrices and, if Protected, all failures.
                    type: number
                required:
                - beforePercent
                - lowerBoundPercent
                - percent
                type: object
              worstFailure:
                description: worstFailure is the single failure that loads a backbone
                  link most, on the traffic planned for.
                properties:
                  cutoffs:
                    description: cutoffs counts the single failures that split the
                      backbone.
                    format: int32
                    type: integer
                  failure:
                    description: failure is the link, node or shared risk that fails.
                      It is absent if no failure adds to the load.
                    type: string
                  from:
                    description: from is the location at one end.
                    type: string
                  to:
                    description: to is the location at the other end.
                    type: string
                  utilizationPercent:
                    description: utilizationPercent is that of the busier direction.
                    type: number
                required:
                - from
                - to
                - utilizationPercent
                type: object
              worstLoss:
                description: worstLoss is the single failure that loses most traffic,
                  of that planned for.
                properties:
                  failure:
                    description: failure is what fails. It is absent if no failure
                      loses anything.
                    type: string
                  locationsCutOff:
                    description: locationsCutOff counts the locations that it cuts
                      off. The result names them.
                    format: int32
                    type: integer
                  lostTrafficPercent:
                    description: lostTrafficPercent is the share of all traffic that
                      is lost.
                    type: number
                required:
                - locationsCutOff
                - lostTrafficPercent
                type: object
            type: object
        required:
        - spec
        type: object
    served: true
    storage: true
    subresources:
      status: {}
