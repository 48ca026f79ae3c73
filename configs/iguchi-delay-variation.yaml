# Iguchi and Takahashi, "A clock tree construction method under delay variations". Compare
# tree_variation_period with tree_variation_ideal_period, and see tree_variation_hold_slack.
name: iguchi-delay-variation
circuits:
  - ../data/circuits/fir-6x4.bench
  - ../data/circuits/random-*.bench
timeout: 5m
experiments:
  - name: variation
    flow: [place, tree]
    params: {libraries: [generic-svt], tree.algorithm: variation}
    grid:
      tree.variation: [0.25, 0.5, 1, 2]
      seed: {from: 1, to: 5}
  - name: unaware
    flow: [place, schedule, tree]
    params: {libraries: [generic-svt], tree.algorithm: dme}
    grid:
      tree.variation: [0.25, 0.5, 1, 2]
      seed: {from: 1, to: 5}
  - name: targets          # what each target period costs in wire, buffers and power
    flow: [place, tree]
    params: {libraries: [generic-svt]}
    grid:
      place.alpha: [0, 1, 3]
      tree.period: [minimum, 1.02*minimum, 1.1*minimum, zero-skew]
