# What the regression gate compares each night; see docs/regression.md.
# First run: skewlab data fetch iscas89 itc99 dfg
name: nightly
circuits:
  - ../data/circuits/*
  - suite:iscas89
  - suite:itc99
timeout: 60s
experiments:
  - name: periods
    flow: [schedule]
    grid:
      delay_model: [unit, gate-type]
      io: [tied, free]
      schedule.deviation: [0, 0.05]
  - name: objectives
    flow: [schedule]
    params: {delay_model: gate-type}
    grid:
      schedule.period: [1.05*minimum, zero-skew]
      schedule.objective: [skew, slack]
  - name: binding
    circuits: &graphs [../data/graphs/*.dot, suite:dfg]
    flow: [bind-registers]
    params: {bind-registers.effort: 2}
    grid: {units: [none, 2]}
  - name: modules
    circuits: *graphs
    flow: [select-modules]
    params: {unit_library: power-gating, select-modules.effort: 2}
    grid: {select-modules.period: [minimum, 1.1*minimum]}
  - name: aging
    circuits: *graphs
    flow: [gate-clock]
    params: {unit_library: anti-aging, units: 2, gate-clock.effort: 1}
    zip:
      - gate-clock.objective: [skew, power]
        gate-clock.binding: [fixed, free]
  - name: latency
    circuits: *graphs
    flow: [bind-registers, cut-latency]
    params: {unit_library: clock-latency, bind-registers.solver: heuristic, cut-latency.effort: 2}
    grid: {cut-latency.objective: [max, sum]}
  - name: steps
    circuits: *graphs
    flow: [cut-steps]
    params: {cut-steps.effort: 2}
  - name: robustness
    circuits: *graphs
    flow: [bind-robust]
    params: {bind-robust.tight: operands, bind-robust.effort: 1}
    zip:
      - bind-robust.mode: [structural, structural, ordered]
        bind-robust.type: [1, 2, 2]
