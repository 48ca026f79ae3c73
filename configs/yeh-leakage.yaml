# Tables 1 to 4 of Yeh, Huang and Nieh, "Leakage-power-aware clock period minimization", on their
# nine circuits.
name: yeh-leakage
circuits:
  - suite:iscas89/{s1269,s3271,s3384,s4863,s6669,s13207,s15850,s35932,s38417}.bench
experiments:
  - name: leakage          # clock_period, cut-leakage.buffers, leakage_power and power
    flow: [cut-leakage]
    params: {libraries: [generic-lvt, generic-svt, generic-hvt]}
    grid:
      cut-leakage.algorithm: [buffers-only, two-step, best]
  - name: downsized        # column [12] of Table 1: the period without any buffer
    flow: [cut-leakage]
    params:
      libraries: [generic-lvt, generic-svt, generic-hvt]
      cut-leakage.algorithm: downsizing-only
      cut-leakage.effort: 0
