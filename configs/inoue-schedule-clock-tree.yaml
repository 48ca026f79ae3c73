# Inoue, Takahashi, Takahashi and Kajitani, "Schedule-clock-tree routing for semi-synchronous
# circuits" (1999). The sinks are drawn at random as theirs were, with their counts and die sizes.
name: inoue-schedule-clock-tree
circuits:
  - ../data/sinks/*.csv
  - ../data/sinks/large/*.csv
experiments:
  - name: zero_skew        # the baseline, which ignores the wished timings
    flow: [tree]
    params: {tree.algorithm: zero-skew}
    grid:
      tree.passes: [0, 3]
  - name: scheduled        # Tables 2 and 5. The paper does not refine its topology
    flow: [tree]
    zip:
      - tree.algorithm: [dme, best]
        tree.passes: [0, 3]
  - name: buffers          # wire against buffers
    circuits: &small [../data/sinks/*.csv]
    flow: [tree]
    params: {tree.algorithm: dme}
    grid:
      tree.beta: [10, 50, 200, 1000]
      tree.load_limit: [500, 1000, 2000]
  - name: unbuffered       # Table 2: detours alone
    circuits: *small
    flow: [tree]
    params: {tree.algorithm: dme, tree.buffered: false}
  - name: tsay             # the real r1 to r5, as merged greedily and as refined
    circuits: [suite:sinks]
    flow: [tree]
    params: {tree.algorithm: zero-skew}
    grid:
      tree.passes: [0, 3]
