# Obata and Kaneko, "Concurrent skew and control step assignments in RT-level datapath synthesis"
# (2008), on the kinds of filter that they use. To see run time against period:
#   skewlab sql "select circuit, units, clock_period, cut_steps_run_time,
#     cut_steps_zero_skew_run_time from run_time"
name: obata-control-skew
circuits: [../data/graphs/wave-5.dot, ../data/graphs/lattice-4.dot, ../data/graphs/dct-8.dot]
experiments:
  - name: steps            # their Table I
    flow: [cut-steps]
    params: {unit_library: control-skew, cut-steps.effort: 2}
    grid:
      units: [1, 2, 3]
      cut-steps.period: [20, 40, 80]
  - name: run_time         # their Figures 5 to 7
    flow: [cut-steps]
    params: {unit_library: control-skew, cut-steps.solver: heuristic}
    grid:
      units: [2, 3]
      cut-steps.period: {from: 10, to: 120, step: 1}
