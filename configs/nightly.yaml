# What the regression gate compares each night; see docs/regression.md.
# First run: skewlab data fetch iscas89 itc99
name: nightly
circuits:
  - ../data/circuits/*
  - suite:iscas89
  - suite:itc99
timeout: 60s
experiments:
  - name: periods
    flow: [schedule]
    grid:
      delay_model: [unit, gate-type]
      io: [tied, free]
      schedule.deviation: [0, 0.05]
  - name: objectives
    flow: [schedule]
    params: {delay_model: gate-type}
    grid:
      schedule.period: [1.05*minimum, zero-skew]
      schedule.objective: [skew, slack]
