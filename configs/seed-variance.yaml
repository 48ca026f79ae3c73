# How much of a layout's quality is luck? Afterwards:
#   skewlab report --notebook notebooks-export/seed-variance.md
name: seed-variance
circuits:
  - ../data/circuits/adder-16x3.bench
  - ../data/circuits/random-600.bench
experiments:
  - name: layouts
    flow: [place, tree]
    params: {libraries: [generic-svt], place.effort: 0.3}
    grid:
      place.alpha: [0, 1, 2]
      seed: {from: 1, to: 6}
