# Inoue and Kaneko, "MILP-based scheduling for clock latency minimization in high-level synthesis".
# Of their Table 1, a form of the elliptic wave filter is public.
name: inoue-clock-latency
circuits: [suite:dfg/ewf.dot]
experiments:
  - name: latencies        # Table 1, with its units
    flow: [bind-registers, cut-latency]
    params: {unit_library: clock-latency, cut-latency.latency_limit: 1}
    grid:
      units: [{alu: 2, mul: 3}, {alu: 3, mul: 3}, {alu: 3, mul: 4}]
      cut-latency.objective: [max, sum]
  - name: graphs           # every public graph
    circuits: [suite:dfg]
    flow: [bind-registers, cut-latency]
    params: {unit_library: clock-latency, bind-registers.effort: 2, cut-latency.effort: 2}
    grid:
      cut-latency.objective: [max, sum]
  - name: length           # the trade-off against the schedule's length and the period
    flow: [bind-registers, cut-latency]
    params: {unit_library: clock-latency, cut-latency.objective: sum}
    grid:
      cut-latency.extra_steps: {from: 0, to: 3}
      cut-latency.period: [minimum, 1.02*minimum]
