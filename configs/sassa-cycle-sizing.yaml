# Sassa, Sato and Takahashi, "On delay optimization for improving general synchronous performance".
# The paper drives a commercial synthesiser, so its figures differ. First run: skewlab data fetch iscas89
name: sassa-cycle-sizing
circuits: [suite:iscas89]
timeout: 120s
experiments:
  - name: sizing           # their Table 1: clock_period / zero_skew_period, and area / size.area_before
    flow: [size]
    params: {libraries: [generic-svt], size.alpha: 0.9, size.beta: 1.1, size.rounds: 100}
    grid: {size.algorithm: [cycle, critical-path]}
  - name: tradeoff         # both with less area to spend than the default of 4
    flow: [size]
    params: {libraries: [generic-svt]}
    grid:
      size.algorithm: [cycle, critical-path]
      size.tradeoff: [1, 2]
