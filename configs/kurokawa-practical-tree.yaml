# After Kurokawa, Yasui, Toyonaga and Takahashi, "A practical clock tree synthesis for
# semi-synchronous circuits" (2001). Their circuits are not public, so these are the largest of
# ISCAS'89. The metrics tree.hold_slack_* have their five conditions.
name: kurokawa-practical-tree
circuits:
  - suite:iscas89/{s13207,s15850,s35932,s38417,s38584}.bench
experiments:
  - name: levelled         # Tables 3 and 4
    flow: [place, quantize, tree]
    params: {libraries: [generic-svt], tree.algorithm: levelled}
    grid:
      quantize.solver: [annealing, exact]
  - name: balanced         # the baseline of Table 4
    flow: [place, tree]
    params: {libraries: [generic-svt], tree.algorithm: zero-skew}
  - name: wire_alone       # Figure 8: the same kind of schedule from wire delays
    circuits: &small [../data/circuits/fir-6x4.bench]
    flow: [place, quantize, tree]
    params: {libraries: [generic-svt], tree.algorithm: dme, tree.buffered: false}
  - name: units            # what a coarser unit costs
    circuits: *small
    flow: [place, quantize, tree]
    params: {libraries: [generic-svt], tree.algorithm: levelled}
    grid:
      quantize.unit: [0.04, 0.08, 0.16]
