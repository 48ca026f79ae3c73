# Huang, Cheng and Tzeng, "Simultaneous clock skew scheduling and power-gated module selection for
# standby leakage minimization" (2009). Of their Table 6, HAL, AR and EWF are public.
name: huang-power-gating
experiments:
  - name: example          # 240 in two steps, 140 jointly
    circuits: [../data/graphs/examples/power-gating.dot]
    flow: [select-modules]
    params: {unit_library: power-gating-example, select-modules.period: 32}
  - name: hal
    circuits: [suite:dfg/hal.dot]
    flow: [bind-registers, select-modules]
    params: &setting {unit_library: power-gating, select-modules.period: 6.955}
    grid:
      units: [{alu: 2, mul: 2, cmp: 1}]
      bind-registers.registers: [4]
      select-modules.solver: [exact, best]
  - name: ar
    circuits: [suite:dfg/arf.dot]
    flow: [bind-registers, select-modules]
    params: *setting
    grid:
      units: [{alu: 4, mul: 4}]
      bind-registers.registers: [8]
      select-modules.solver: [exact, best]
  - name: ewf
    circuits: [suite:dfg/ewf.dot]
    flow: [bind-registers, select-modules]
    params: *setting
    grid:
      units: [{alu: 4, mul: 2}]
      bind-registers.registers: [11]
      select-modules.solver: [exact, best]
  - name: leakage          # every public graph, and how leakage changes with the period
    circuits: [suite:dfg]
    flow: [bind-registers, select-modules]
    params: {unit_library: power-gating}
    grid:
      select-modules.period: [minimum, 1.1*minimum, 1.4*minimum]
