# yaml-language-server: $schema=sweep.schema.json
# How much faster do our own circuits run when their registers need not tick together?
name: quickstart
circuits:
  - ../data/circuits/*
timeout: 60s
experiments:
  - name: periods          # the exact minimum period
    flow: [schedule]
    grid:
      delay_model: [unit, gate-type]
  - name: robustness       # the same, when every delay may be off
    flow: [schedule]
    grid:
      schedule.deviation: [0.025, 0.05, 0.1]
  - name: relaxed          # how little skew a slightly longer period needs
    flow: [schedule]
    grid:
      schedule.period: {from: 1.05*minimum, to: 1.2*minimum, step: 0.05}
  - name: power            # speed against power, on three illustrative cell libraries
    flow: [schedule]
    grid:
      libraries: [generic-lvt, generic-svt, generic-hvt]
  - name: balanced         # placed, with the usual zero-skew clock tree
    circuits: [../data/circuits/adder-16x3.bench, ../data/circuits/random-600.bench]
    flow: [place, tree]
    params: {libraries: [generic-svt], tree.algorithm: zero-skew}
  - name: layout           # the same, with a tree that delivers useful skew
    circuits: [../data/circuits/adder-16x3.bench, ../data/circuits/random-600.bench]
    flow: [place, tree]
    params: {libraries: [generic-svt]}
