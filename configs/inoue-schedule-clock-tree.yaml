# Inoue, Takahashi, Takahashi and Kajitani, "Schedule-clock-tree routing for semi-synchronous
# circuits" (1999). The sinks are drawn as in its smallest case; `skewlab data generate sinks` makes
# larger ones. The last experiment needs `skewlab data fetch sinks`.
name: inoue-schedule-clock-tree
circuits:
  - ../data/sinks/*.csv
timeout: 5m
experiments:
  - name: zero_skew        # the baseline, which ignores the wished timings
    flow: [tree]
    params: {tree.algorithm: zero-skew}
  - name: scheduled        # tables 2 and 5: wire against buffers
    flow: [tree]
    params: {tree.algorithm: dme}
    grid:
      tree.beta: [10, 50, 200, 1000]
      tree.load_limit: [500, 1000, 2000]
  - name: unbuffered       # table 2: detours alone
    flow: [tree]
    params: {tree.algorithm: dme, tree.buffered: false}
  - name: tsay             # the real r1 to r5, as merged greedily and as refined
    circuits: [suite:sinks]
    flow: [tree]
    params: {tree.algorithm: zero-skew}
    grid:
      tree.passes: [0, 3]
