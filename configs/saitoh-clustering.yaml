# Saitoh, Azuma and Takahashi, "A clustering based fast clock schedule algorithm for light
# clock-trees" (2002). Their circuits are not public. To see their Table 2:
#   skewlab sql "select circuit, avg(cluster_initial_clusters), avg(cluster_initial_period),
#     avg(cluster_clusters), avg(cluster_moved_registers), avg(cluster_period_ratio)
#     from clusters group by 1"
name: saitoh-clustering
circuits: [../data/circuits/fir-6x4.bench, ../data/circuits/random-600.bench, ../data/circuits/random-2000.bench]
timeout: 5m
experiments:
  - name: clusters         # their Table 2
    flow: [place, cluster]
    params: {libraries: [generic-svt]}
    grid:
      seed: {from: 1, to: 5}
  - name: radii            # tighter clusters, on placements for several maps and wires
    flow: [place, cluster]
    params: {libraries: [generic-svt]}
    grid:
      place.alpha: [0, 2]
      place.beta: [0.5, 2]
      cluster.radius: [15, 30, 60]
      cluster.new_clusters: [0, 1]
  - name: targets          # the clusters that a period needs
    flow: [place, cluster]
    params: {libraries: [generic-svt]}
    grid:
      cluster.period: [minimum, 1.02*minimum, 1.05*minimum, 1.1*minimum, 1.2*minimum]
      seed: {from: 1, to: 3}
