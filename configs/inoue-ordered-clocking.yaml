# Table 1 of Inoue, Kaneko and Iwagaki, "Delay variability-aware datapath synthesis based on safe
# clocking for setup and hold timing constraints", on the two of their graphs that are public. Their
# multiplier takes two cycles, as this library's does.
name: inoue-ordered-clocking
experiments:
  - name: ewf
    circuits: [suite:dfg/ewf.dot]
    flow: [bind-robust]
    params: &library {unit_library: clock-latency, bind-robust.mode: ordered, bind-robust.effort: 3}
    grid:
      units: [{alu: 2, mul: 1}, {alu: 3, mul: 2}, {alu: 3, mul: 3}]
      bind-robust.solver: [exact, best]
  - name: fdct
    circuits: [suite:dfg/cosine1.dot]
    flow: [bind-robust]
    params: *library
    grid:
      units: [{alu: 2, mul: 2}, {alu: 3, mul: 1}, {alu: 3, mul: 3}]
      bind-robust.solver: [exact, best]
  - name: operands         # a weaker rule, which loops can meet too
    circuits: [../data/graphs/wave-5.dot, suite:dfg/ewf.dot]
    flow: [bind-robust]
    params: *library
    grid:
      bind-robust.tight: [operands]
