# The minimum periods of the 48 ISCAS'89 circuits. First run: skewlab data fetch iscas89
name: iscas89
circuits: [suite:iscas89]
experiments:
  - name: periods
    flow: [schedule]
    grid:
      delay_model: [unit, gate-type]
