# Table 1 of Arai, "A study on delay insertion method to improve clock period of general-synchronous
# circuit": pad.inserted_delay and pad.iterations by improvement rate, with and without essential
# edges. The paper uses other delays, and first raises each pair's shortest delay to its longest,
# so its figures differ.
name: arai-graph-reduction
circuits: [suite:iscas89]
timeout: 5m
experiments:
  - name: rates
    flow: [pad]
    params: {delay_model: gate-type, pad.algorithm: graph-reduction}
    grid:
      pad.improvement_rate: {from: 0.1, to: 0.4, step: 0.1}
      pad.essential_edges: [true, false]
  - name: least
    flow: [pad]
    params: {delay_model: gate-type}
