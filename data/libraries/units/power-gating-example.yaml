# Table 1 of Huang, Cheng and Tzeng (2009), for data/graphs/examples/power-gating.dot.
units:
  add:
    operations: [add]
    variants:
      fast: {min: 8, max: 10, leakage: 80}
      slow: {min: 10, max: 12, leakage: 40}
  mul:
    operations: [mul]
    variants:
      fast: {min: 16, max: 40, leakage: 100}
      slow: {min: 20, max: 42, leakage: 50}
