# Inoue and Kaneko, "MILP-based scheduling for clock latency minimization in high-level synthesis".
# First run: skewlab data fetch dfg
name: inoue-clock-latency
circuits: [../data/graphs/*.dot, suite:dfg]
experiments:
  - name: latencies        # their Table 1
    flow: [bind-registers, cut-latency]
    params: {unit_library: clock-latency, bind-registers.effort: 2, cut-latency.latency_limit: 1}
    grid:
      units: [{alu: 2, mul: 1}, {alu: 3, mul: 3}, {alu: 7, mul: 5}]
      bind-registers.extra_registers: [0, 2]
      cut-latency.objective: [max, sum]
  - name: length           # the trade-off against the schedule's length and the period
    flow: [bind-registers, cut-latency]
    params: {unit_library: clock-latency, bind-registers.effort: 2, cut-latency.objective: sum}
    grid:
      cut-latency.extra_steps: {from: 0, to: 3}
      cut-latency.period: [minimum, 1.02*minimum]
