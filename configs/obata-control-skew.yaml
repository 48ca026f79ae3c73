# Obata and Kaneko, "Concurrent skew and control step assignments in RT-level datapath synthesis"
# (2008), on the three kinds of filter that they use.
name: obata-control-skew
circuits: [../data/graphs/wave-5.dot, ../data/graphs/lattice-4.dot, suite:dfg/ewf.dot]
experiments:
  - name: steps            # Table I
    flow: [cut-steps]
    params: {unit_library: control-skew, cut-steps.effort: 2}
    grid:
      units: [2, 3]
      cut-steps.period: [20, 40, 80]
      cut-steps.solver: [heuristic, best]
  - name: run_time         # Figures 5 to 7: cut-steps.run_time against the period
    flow: [cut-steps]
    params: {unit_library: control-skew, units: 3, cut-steps.solver: heuristic}
    grid:
      cut-steps.period: {from: 10, to: 120, step: 2}
