# Table 1 of Takahashi, Takahashi and Kajitani, "Clock routing driven placement in semi-synchronous
# circuits", on their circuits: a clock map against the flat one. They take the best of ten runs,
# and three save time here.
name: takahashi-clock-driven-placement
circuits:
  - suite:iscas89/{s27,s208.1,s298,s344,s349,s382,s386,s400,s420.1,s444,s510,s526,s526n}.bench
  - suite:iscas89/{s641,s713,s820,s832,s838.1,s953,s1196,s1238,s1423,s1488,s1494}.bench
experiments:
  - name: annealed         # their cost, and their cooling from a random start
    flow: [place]
    params:
      libraries: [generic-svt]
      place.beta: 1
      place.start: random
      place.temperature: 20
      place.cooling: 0.95
      place.wire_weight: 0
    grid: &maps
      place.alpha: [0, 1]
      seed: {from: 1, to: 3}
  - name: refined          # the defaults: a quadratic start, and a weight on wire
    flow: [place]
    params: {libraries: [generic-svt], place.beta: 1}
    grid: *maps
  - name: slopes           # how steep a map pays, as wires get slower
    circuits: [../data/circuits/fir-6x4.bench]
    flow: [place]
    params: {libraries: [generic-svt]}
    grid:
      place.alpha: [0, 1, 2, 4, 8]
      place.beta: [0.5, 1, 2]
