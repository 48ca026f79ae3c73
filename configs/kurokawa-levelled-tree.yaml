# The trees of Kurokawa, Yasui, Toyonaga and Takahashi, "A practical clock tree synthesis for
# semi-synchronous circuits" (2001). To see their Table 4 and their five conditions:
#   skewlab sql "select circuit, tree_algorithm, avg(tree_buffers), avg(clock_wirelength),
#     avg(clock_period), min(tree_hold_slack_bw), min(tree_hold_slack_wb) from trees group by 1, 2"
name: kurokawa-levelled-tree
circuits: [../data/circuits/fir-6x4.bench, ../data/circuits/random-600.bench, ../data/circuits/random-2000.bench]
timeout: 5m
experiments:
  - name: trees
    flow: [place, quantize, tree]
    params: {libraries: [generic-svt]}
    grid:
      tree.algorithm: [zero-skew, levelled]
      seed: {from: 1, to: 5}
  - name: wire_alone       # their Figure 8: the same schedule from wire delays
    flow: [place, quantize, tree]
    params: {libraries: [generic-svt], tree.algorithm: dme, tree.buffered: false}
  - name: units
    flow: [place, quantize, tree]
    params: {libraries: [generic-svt], tree.algorithm: levelled}
    grid:
      place.alpha: [0, 2]
      quantize.unit: [0.04, 0.08, 0.16]
