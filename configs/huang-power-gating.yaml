# Huang, Cheng and Tzeng, "Simultaneous clock skew scheduling and power-gated module selection for
# standby leakage minimization" (2009). First run: skewlab data fetch dfg
name: huang-power-gating
circuits: [suite:dfg]
experiments:
  - name: example          # 240 in two steps, 140 jointly
    circuits: [../data/graphs/examples/power-gating.dot]
    flow: [select-modules]
    params: {unit_library: power-gating-example, select-modules.period: 32}
  - name: leakage          # their Table 6, and how it changes with the period
    flow: [bind-registers, select-modules]
    params: {unit_library: power-gating}
    grid:
      units: [none, 2]
      bind-registers.extra_registers: [0, 2]
      select-modules.period: {from: minimum, to: 1.4*minimum, step: 0.1}
