# After Rosdi and Takahashi, "An algorithm to calculate the minimum clock period of a
# semi-synchronous circuit that contains multi-clock cycle path": the interval of feasible periods
# as the required range widens, until there is none.
name: rosdi-takahashi-multicycle
circuits: [../data/circuits/multicycle.csv]
experiments:
  - name: ranges
    flow: [schedule]
    grid:
      schedule.period_range: {from: 0, to: 0.8, step: 0.05}
