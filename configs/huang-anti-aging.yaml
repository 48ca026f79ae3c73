# Huang, Cheng and Pan, "Synthesis of anti-aging gated clock designs" (2009). The paper measures
# its gates in a real process, so its figures differ. First run: skewlab data fetch dfg
name: huang-anti-aging
circuits: [suite:dfg]
experiments:
  - name: example          # at power 716, skew 4 falls to 2, and to 0 with the binding free
    circuits: [../data/graphs/examples/anti-aging.dot]
    flow: [gate-clock]
    params: {unit_library: anti-aging}
    grid: {gate-clock.binding: [fixed, free]}
  - name: skew             # their Table 4, and what a little more power buys
    flow: [gate-clock]
    params: {unit_library: anti-aging, gate-clock.effort: 2}
    grid:
      units: [2, 4]
      gate-clock.binding: [balanced, free]
      gate-clock.extra_power: [0, 0.01]
  - name: power            # their Table 6
    flow: [gate-clock]
    params: {unit_library: anti-aging, gate-clock.objective: power, gate-clock.effort: 2}
    grid:
      units: [2, 4]
      gate-clock.binding: [balanced, free]
