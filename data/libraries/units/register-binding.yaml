# The default. Each unit's own delays (ns) are those of Huang, Cheng, Nieh and Yu, "Register binding
# for clock period minimization" (2006). That paper has no other figures. So that every method runs,
# power is that of anti-aging.yaml, and the variants have the leakage (nA) and the added delay of
# those in power-gating.yaml.
units:
  alu:
    operations: [add]
    min: 1.82
    max: 2.20
    leakage: 1.064
    power: 50
    idle_power: 2
    variants:
      large: {min: 1.86, max: 2.24, leakage: 0.403}
      medium: {min: 2.00, max: 2.38, leakage: 0.093}
      small: {min: 2.22, max: 2.60, leakage: 0.040}
      smallest: {min: 2.72, max: 3.10, leakage: 0.013}
  mul:
    operations: [mul]
    min: 0.67
    max: 4.70
    leakage: 0.821
    power: 100
    idle_power: 5
    variants:
      large: {min: 0.88, max: 4.91, leakage: 0.412}
      medium: {min: 1.33, max: 5.36, leakage: 0.211}
      small: {min: 2.24, max: 6.27, leakage: 0.110}
      smallest: {min: 3.78, max: 7.81, leakage: 0.051}
  div:
    operations: [div, rem]
    min: 0.85
    max: 11.90
    leakage: 1.551
    power: 100
    idle_power: 5
    variants:
      large: {min: 1.18, max: 12.23, leakage: 0.781}
      medium: {min: 3.15, max: 14.20, leakage: 0.215}
      small: {min: 6.17, max: 17.22, leakage: 0.095}
      smallest: {min: 13.41, max: 24.46, leakage: 0.039}
  sel:
    operations: [select]
    min: 0.54
    max: 0.68
    leakage: 1.201
    power: 50
    idle_power: 2
    variants:
      large: {min: 0.57, max: 0.71, leakage: 0.758}
      medium: {min: 0.60, max: 0.74, leakage: 0.421}
      small: {min: 0.63, max: 0.77, leakage: 0.222}
      smallest: {min: 0.71, max: 0.84, leakage: 0.103}
  cmp:
    operations: [compare]
    min: 1.13
    max: 1.41
    leakage: 1.146
    power: 50
    idle_power: 2
    variants:
      large: {min: 1.13, max: 1.41, leakage: 0.741}
      medium: {min: 1.16, max: 1.44, leakage: 0.221}
      small: {min: 1.30, max: 1.57, leakage: 0.042}
      smallest: {min: 1.49, max: 1.77, leakage: 0.014}
multiplexer: {min: 0.54, max: 0.68}
