# The two experiments of Takahashi and Kajitani, "Performance and reliability driven clock
# scheduling of sequential logic circuits", on their circuits and with their free ports.
name: takahashi-kajitani-1997
circuits:
  - suite:iscas89/{s27,s208.1,s298,s349,s382,s386,s400,s444,s510,s526,s641,s713,s820,s838.1}.bench
  - suite:iscas89/{s953,s1196,s1238,s1423,s1488,s1494}.bench
experiments:
  - name: deviation        # Tables I and II: the minimum period when every delay may be off
    flow: [schedule]
    params: {delay_model: gate-type, io: free}
    grid:
      schedule.deviation: [0, 0.025, 0.05, 0.1]
  - name: allowance        # schedule.max_deviation: what the zero-skew period survives
    flow: [schedule]
    params: {delay_model: gate-type, io: free, schedule.period: zero-skew}
