# Table 4 of Huang, Cheng and Tzeng, "Simultaneous clock skew scheduling and power-gated module
# selection for standby leakage minimization" (2009): ns and nA, by width of sleep transistor.
# For the largest divider the table has 8.40; its other rows and the paper's periods imply 38.40.
units:
  alu:
    operations: [add]
    variants:
      largest: {min: 0.31, max: 3.88, leakage: 1.064}
      large: {min: 0.35, max: 3.92, leakage: 0.403}
      medium: {min: 0.49, max: 4.06, leakage: 0.093}
      small: {min: 0.71, max: 4.28, leakage: 0.040}
      smallest: {min: 1.21, max: 4.78, leakage: 0.013}
  mul:
    operations: [mul]
    variants:
      largest: {min: 0.13, max: 7.08, leakage: 0.821}
      large: {min: 0.34, max: 7.29, leakage: 0.412}
      medium: {min: 0.79, max: 7.74, leakage: 0.211}
      small: {min: 1.70, max: 8.65, leakage: 0.110}
      smallest: {min: 3.24, max: 10.19, leakage: 0.051}
  div:
    operations: [div, rem]
    variants:
      largest: {min: 2.49, max: 38.40, leakage: 1.551}
      large: {min: 2.82, max: 38.73, leakage: 0.781}
      medium: {min: 4.79, max: 40.70, leakage: 0.215}
      small: {min: 7.81, max: 43.72, leakage: 0.095}
      smallest: {min: 15.05, max: 50.96, leakage: 0.039}
  sel:
    operations: [select]
    variants:
      largest: {min: 0.16, max: 0.33, leakage: 1.201}
      large: {min: 0.19, max: 0.36, leakage: 0.758}
      medium: {min: 0.22, max: 0.39, leakage: 0.421}
      small: {min: 0.25, max: 0.42, leakage: 0.222}
      smallest: {min: 0.33, max: 0.49, leakage: 0.103}
  cmp:
    operations: [compare]
    variants:
      largest: {min: 0.14, max: 1.91, leakage: 1.146}
      large: {min: 0.14, max: 1.91, leakage: 0.741}
      medium: {min: 0.17, max: 1.94, leakage: 0.221}
      small: {min: 0.31, max: 2.07, leakage: 0.042}
      smallest: {min: 0.50, max: 2.27, leakage: 0.014}
