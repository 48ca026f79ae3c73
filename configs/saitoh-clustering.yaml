# After Saitoh, Azuma and Takahashi, "A clustering based fast clock schedule algorithm for light
# clock-trees" (2002). Their circuits are not public, so these are the largest of ISCAS'89.
name: saitoh-clustering
circuits:
  - suite:iscas89/{s13207,s15850,s35932,s38417,s38584}.bench
experiments:
  - name: clustered        # Table 2, and "Final" in Table 3
    flow: [place, cluster, tree]
    params: {libraries: [generic-svt], tree.algorithm: clustered}
  - name: flat             # "Flat" in Table 3, and safe ranges in place of clusters
    flow: [place, schedule, tree]
    params: {libraries: [generic-svt]}
    grid:
      tree.algorithm: [dme, best]
  - name: radii            # tighter clusters
    circuits: &small [../data/circuits/fir-6x4.bench]
    flow: [place, cluster]
    params: {libraries: [generic-svt]}
    grid:
      cluster.radius: [15, 30, 60]
      cluster.new_clusters: [0, 1]
  - name: targets          # a longer period widens the clusters' ranges
    circuits: *small
    flow: [place, cluster, tree]
    params: {libraries: [generic-svt], tree.algorithm: clustered}
    grid:
      tree.period: [none, 1.1*minimum, 1.2*minimum, zero-skew]
