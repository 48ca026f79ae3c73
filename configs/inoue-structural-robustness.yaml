# Inoue, Kaneko and Iwagaki, "A basic study on datapath synthesis considering delay variation"
# (2006): the registers that robustness costs. The filters in data/graphs are loops.
name: inoue-structural-robustness
circuits: [../data/graphs/*.dot, suite:dfg]
experiments:
  - name: structural
    flow: [bind-robust]
    grid:
      units: [none, 1, 2, {alu: 4, mul: 2}]
      bind-robust.type: [1, 2]
