# Table 1 of Arai, "A study on delay insertion method to improve clock period of general-synchronous
# circuit", on its circuits: pad.inserted_delay and pad.iterations by improvement rate, with and
# without essential edges.
name: arai-graph-reduction
circuits:
  - suite:iscas89/{s208.1,s298,s420.1,s444,s641,s713,s838.1,s1423,s5378,s9234,s13207,s38417}.bench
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
  - name: free_ports       # few pins then lie on a loop that limits their pads
    flow: [pad]
    params: {delay_model: gate-type, io: free, pad.improvement_rate: 0.2}
    grid:
      pad.algorithm: [graph-reduction, best]
