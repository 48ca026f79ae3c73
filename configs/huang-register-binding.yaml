# Huang, Cheng, Nieh and Yu, "Register binding for clock period minimization" (2006): how many
# registers it takes to reach the period of no sharing. First run: skewlab data fetch dfg
name: huang-register-binding
circuits: [suite:dfg]
experiments:
  - name: example          # 16 by left edge, 12 with the same three registers
    circuits: [../data/graphs/examples/register-binding.dot]
    flow: [bind-registers]
    params: {unit_library: register-binding-example}
    grid: {bind-registers.registers: [2, 3, 7]}
  - name: registers        # their Table 2
    flow: [bind-registers]
    grid:
      units: [none, 2, {alu: 4, mul: 2}]
      bind-registers.extra_registers: {from: 0, to: 2}
      bind-registers.solver: [heuristic, best]
