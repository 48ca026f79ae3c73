# Inoue, Kaneko and Iwagaki, "Delay variability-aware datapath synthesis based on safe clocking for
# setup and hold timing constraints". Their multiplier takes two cycles, as this library's does.
# First run: skewlab data fetch dfg
name: inoue-ordered-clocking
circuits: [../data/graphs/*.dot, suite:dfg]
experiments:
  - name: ordered          # their Table 1
    flow: [bind-robust]
    params: {unit_library: clock-latency, bind-robust.mode: ordered, bind-robust.effort: 2}
    grid:
      units: [{alu: 2, mul: 1}, {alu: 3, mul: 2}, {alu: 3, mul: 3}]
      bind-robust.tight: [operations, operands]
