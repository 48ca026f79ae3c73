# After Rosdi and Takahashi, "An algorithm to calculate the minimum clock period of a
# semi-synchronous circuit that contains multi-clock cycle path". Their circuits are not public.
name: rosdi-takahashi-multicycle
experiments:
  - name: blocks           # Table 1, on public circuits of like size
    circuits:
      - suite:iscas89/{s13207,s15850,s35932,s38417,s38584}.bench
    flow: [schedule]
    params: {libraries: [generic-svt], io: free}
  - name: adder            # Table 4: ranges of 150, 200 and 250 ps at a minimum of 1710 ps
    circuits: [../data/pipelines/adder-8x2.bench]
    flow: [trim-pipeline]
    params: {libraries: [generic-svt], trim-pipeline.period: 1.5*minimum}
    grid:
      trim-pipeline.period_range: [0.088*minimum, 0.117*minimum, 0.146*minimum]
      trim-pipeline.algorithm: [recovery, best]
  - name: ranges           # the interval of feasible periods as the range widens, until there is none
    circuits: [../data/circuits/multicycle.csv]
    flow: [schedule]
    grid:
      schedule.period_range: {from: 0, to: 0.8, step: 0.05}
