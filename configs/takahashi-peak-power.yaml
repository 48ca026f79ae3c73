# The experiments of Takahashi, Kohira and Takahashi, "A fast clock scheduling for peak power
# reduction in LSI": the zero-skew period, random inputs, and ports that are scheduled too.
# The paper has s1238, s1423, s5378 and s9234.1.
name: takahashi-peak-power
circuits: [suite:iscas89]
timeout: 600s
experiments:
  - name: peaks            # cut-peak-power.peak_ratio, .simulated_ratio and .correlation
    flow: [cut-peak-power]
    params: {libraries: [generic-svt], io: free, activity: 0.5}
    grid:
      cut-peak-power.objective: [peak, variance]
      cut-peak-power.algorithm: [first-stage, two-stage, best]
