# The experiment of Yeh, Huang and Nieh, "Leakage-power-aware clock period minimization". The paper
# has s1269, s3271, s3384, s4863, s6669, s13207, s15850, s35932 and s38417.
name: yeh-leakage
circuits: [suite:iscas89]
timeout: 300s
experiments:
  - name: leakage          # clock_period, cut-leakage.buffers, leakage_power and power
    flow: [cut-leakage]
    params: {libraries: [generic-lvt, generic-svt, generic-hvt]}
    grid:
      cut-leakage.algorithm: [buffers-only, downsizing-only, two-step, best]
