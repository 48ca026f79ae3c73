# The trees of Saitoh, Azuma and Takahashi, "A clustering based fast clock schedule algorithm for
# light clock-trees" (2002). To see their Table 3:
#   skewlab sql "select experiment, circuit, params['tree.period'], avg(clock_period),
#     avg(clock_wirelength), avg(metrics['tree.buffers']), avg(metrics['tree.power'])
#     from trials where run = 'saitoh-clustered-tree' group by 1, 2, 3"
name: saitoh-clustered-tree
circuits: [../data/circuits/fir-6x4.bench, ../data/circuits/random-600.bench, ../data/circuits/random-2000.bench]
timeout: 5m
experiments:
  - name: clustered        # a longer period widens the clusters' ranges
    flow: [place, cluster, tree]
    params: {libraries: [generic-svt], tree.algorithm: clustered}
    grid:
      tree.period: [none, 1.1*minimum, 1.2*minimum, zero-skew]
      seed: {from: 1, to: 5}
  - name: flat             # without clusters
    flow: [place, schedule, tree]
    params: {libraries: [generic-svt]}
    grid:
      tree.algorithm: [zero-skew, dme, best]
      seed: {from: 1, to: 5}
