# The two experiments of Takahashi and Kajitani, "Performance and reliability driven clock
# scheduling of sequential logic circuits". The paper uses library delays, so its figures differ.
name: takahashi-kajitani-1997
circuits: [suite:iscas89]
experiments:
  - name: deviation        # the minimum period when every delay may be off
    flow: [schedule]
    params: {delay_model: gate-type}
    grid:
      schedule.deviation: [0, 0.025, 0.05, 0.1]
  - name: allowance        # schedule.max_deviation: what the zero-skew period survives
    flow: [schedule]
    params: {delay_model: gate-type, schedule.period: zero-skew}
