# Table 1 of Yoda, Takahashi and Kajitani, "Clock period minimization of semi-synchronous circuits
# by gate-level delay insertion", on their circuits and with their unit delays.
name: yoda-delay-insertion
circuits:
  - suite:iscas89/{s298,s344,s349,s444,s526,s1423}.bench
experiments:
  - name: initial          # the period that skew reaches alone
    flow: [schedule]
  - name: padded           # the final period, and pad.inserted_delay
    flow: [pad]
    grid:
      pad.algorithm: [slack, best]
  - name: targets          # the delay that each period costs
    flow: [pad]
    grid:
      pad.period: {from: lower-bound, to: 1.5*lower-bound, step: 0.1}
