# Huang, Cheng, Nieh and Yu, "Register binding for clock period minimization" (2006): how many
# registers it takes to reach the period of no sharing. Of their Table 2, HAL, AR and EWF are public.
name: huang-register-binding
experiments:
  - name: example          # 16 by left edge, 12 with the same three registers
    circuits: [../data/graphs/examples/register-binding.dot]
    flow: [bind-registers]
    params: {unit_library: register-binding-example}
    grid: {bind-registers.registers: [2, 3, 7]}
  - name: hal
    circuits: [suite:dfg/hal.dot]
    flow: [bind-registers]
    grid:
      units: [{alu: 2, mul: 2, cmp: 1}]
      bind-registers.registers: [4, none]
      bind-registers.solver: [heuristic, exact, best]
  - name: ar               # Table 1 has three multipliers, too few for its 8 steps on this graph
    circuits: [suite:dfg/arf.dot]
    flow: [bind-registers]
    grid:
      units: [{alu: 4, mul: 4}]
      bind-registers.registers: [8, none]
      bind-registers.solver: [heuristic, exact, best]
  - name: ewf
    circuits: [suite:dfg/ewf.dot]
    flow: [bind-registers]
    grid:
      units: [{alu: 4, mul: 2}]
      bind-registers.registers: [11, none]
      bind-registers.solver: [heuristic, exact, best]
  - name: registers        # every public graph, with spare registers
    circuits: [suite:dfg]
    flow: [bind-registers]
    grid:
      bind-registers.extra_registers: [0, 1]
