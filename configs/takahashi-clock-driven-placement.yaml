# Takahashi, Takahashi and Kajitani, "Clock routing driven placement in semi-synchronous circuits".
# Their Table 1 sets a clock map against the flat one, and takes the best of ten runs:
#   skewlab sql "select circuit, place_alpha, min(clock_period), min_by(wirelength, clock_period)
#     from maps group by 1, 2 order by 1, 2"
name: takahashi-clock-driven-placement
circuits: [../data/circuits/fir-6x4.bench, ../data/circuits/adder-16x3.bench, ../data/circuits/random-600.bench]
timeout: 5m
experiments:
  - name: maps             # their Table 1, with their cooling from a random start
    flow: [place]
    params:
      libraries: [generic-svt]
      place.beta: 1
      place.start: random
      place.temperature: 20
      place.cooling: 0.95
    grid:
      place.alpha: [0, 1]
      seed: {from: 1, to: 10}
  - name: slopes           # how steep a map pays, as wires get slower
    flow: [place]
    params: {libraries: [generic-svt]}
    grid:
      place.alpha: [0, 1, 2, 4, 8]
      place.beta: [0.5, 1, 2]
      seed: {from: 1, to: 3}
  - name: weights          # period against wire; their cost has no weight on wire
    flow: [place]
    params: {libraries: [generic-svt]}
    grid:
      place.wire_weight: [0, 3, 10, 30]
      place.mean_weight: [1, 10]
