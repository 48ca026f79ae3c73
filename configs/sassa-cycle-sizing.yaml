# Table 1 of Sassa, Sato and Takahashi, "On delay optimization for improving general synchronous
# performance", on their 30 circuits. The paper drives a commercial synthesiser.
name: sassa-cycle-sizing
circuits:
  - suite:iscas89/{s27,s208.1,s298,s344,s349,s382,s386,s400,s420.1,s444,s510,s526,s526n}.bench
  - suite:iscas89/{s641,s713,s820,s832,s838.1,s1196,s1238,s1423,s1488,s1494,s5378,s9234.1}.bench
  - suite:iscas89/{s13207,s15850,s35932,s38417,s38584}.bench
experiments:
  - name: sizing           # clock_period / zero_skew_period, and area / size.area_before
    flow: [size]
    params: {libraries: [generic-svt], size.alpha: 0.9, size.beta: 1.1, size.rounds: 100}
    grid: {size.algorithm: [cycle, critical-path]}
  - name: tradeoff         # both with less area to spend than the default of 4
    circuits:
      - suite:iscas89/{s298,s526,s1423}.bench
    flow: [size]
    params: {libraries: [generic-svt]}
    grid:
      size.algorithm: [cycle, critical-path]
      size.tradeoff: [1, 2]
