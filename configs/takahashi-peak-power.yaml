# Tables 5 and 6 of Takahashi, Kohira and Takahashi, "A fast clock scheduling for peak power
# reduction in LSI", in their setting: the zero-skew period, random inputs and free ports. Each
# circuit has as many steps as their 100 ps give it, and as many vectors as registers.
name: takahashi-peak-power
experiments:
  - name: s1238
    circuits: [suite:iscas89/s1238.bench]
    flow: [cut-peak-power]
    params: &setting {libraries: [generic-svt], io: free, activity: 0.5, cut-peak-power.samples: 20}
    grid:
      cut-peak-power.steps: [81]
      cut-peak-power.vectors: [18]
    zip: &searches
      - cut-peak-power.objective: [peak, peak, peak, variance, variance]
        cut-peak-power.algorithm: [first-stage, two-stage, best, two-stage, best]
  - name: s1423
    circuits: [suite:iscas89/s1423.bench]
    flow: [cut-peak-power]
    params: *setting
    grid:
      cut-peak-power.steps: [273]
      cut-peak-power.vectors: [74]
    zip: *searches
  - name: s5378
    circuits: [suite:iscas89/s5378.bench]
    flow: [cut-peak-power]
    params: *setting
    grid:
      cut-peak-power.steps: [76]
      cut-peak-power.vectors: [179]
    zip: *searches
  - name: s9234
    circuits: [suite:iscas89/s9234.1.bench]
    flow: [cut-peak-power]
    params: *setting
    grid:
      cut-peak-power.steps: [179]
      cut-peak-power.vectors: [211]
    zip: *searches
