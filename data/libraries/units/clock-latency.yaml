# The units of Inoue and Kaneko, "MILP-based scheduling for clock latency minimization in high-level
# synthesis". The cycles are those of a period of 8.
units:
  alu: {operations: [add, sub], min: 3, max: 6, cycles: 1}
  mul: {operations: [mul], min: 8, max: 15, cycles: 2}
