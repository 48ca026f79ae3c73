optimum_tolerance: 1e-9   # how far a proven figure may move, either way, relative to itself
exact_flows: [schedule]   # flows whose every figure is proven; quote one with commas
false_alarms: 2%          # the chance that noise alone fails a comparison
circuit_band: 5%          # how much worse one circuit and setting may get, across seeds
suite_band: 0.5%          # how much worse an experiment's geometric mean may get

figures:                  # each takes better, circuit_band, suite_band and ignore
  clock_period: {better: lower}
  zero_skew_period: {better: lower}
  period_lower_bound: {better: lower}
  registers: {better: lower}
  area: {better: lower}
  wirelength: {better: lower}
  clock_wirelength: {better: lower}
  power: {better: lower}
  leakage_power: {better: lower}
  peak_power: {better: lower}
  schedule.min_period: {better: lower}
  schedule.max_period: {better: higher}
  schedule.worst_slack: {better: higher}
  schedule.total_skew: {better: lower}
  schedule.max_deviation: {better: higher}
  pad.inserted_delay: {better: lower}
  tree.buffers: {better: lower}
  cut-leakage.buffers: {better: lower}
  cut-peak-power.simulated_peak: {better: lower}
  select-modules.achieved: {better: lower}
  gate-clock.achieved: {better: lower}
  cut-latency.achieved: {better: lower}
  cut-steps.achieved: {better: lower}

runtime:
  floor: 100ms            # added to both times, so that jitter in short trials does not count
  circuit_band: 200%
  suite_band: 50%
  gate: true              # false reports a slowdown without failing
