# Huang, Cheng and Pan, "Synthesis of anti-aging gated clock designs" (2009). Of their Tables 4 and
# 6, HAL and EF are public. The binding balanced is their Method-B, and free their Method-C.
name: huang-anti-aging
experiments:
  - name: example          # at power 716, skew 4 falls to 2, and to 0 with the binding free
    circuits: [../data/graphs/examples/anti-aging.dot]
    flow: [gate-clock]
    params: {unit_library: anti-aging}
    grid: {gate-clock.binding: [fixed, free]}
  - name: hal
    circuits: [suite:dfg/hal.dot]
    flow: [gate-clock]
    params: &library {unit_library: anti-aging}
    grid:
      units: [{add: 2, sub: 1, mul: 4}]
      gate-clock.objective: [skew, power]
      gate-clock.binding: [balanced, free]
      gate-clock.solver: [exact, best]
  - name: ef
    circuits: [suite:dfg/ewf.dot]
    flow: [gate-clock]
    params: *library
    grid:
      units: [{add: 4, mul: 2}]
      gate-clock.objective: [skew, power]
      gate-clock.binding: [balanced, free]
      gate-clock.solver: [exact, best]
