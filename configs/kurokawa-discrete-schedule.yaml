# The schedules of Kurokawa, Yasui, Toyonaga and Takahashi, "A practical clock tree synthesis for
# semi-synchronous circuits" (2001). Their circuits are not public. To see their Table 3:
#   skewlab sql "select circuit, quantize_solver, avg(place_zero_skew_period),
#     avg(quantize_min_period), avg(clock_period) from solvers group by 1, 2"
name: kurokawa-discrete-schedule
circuits: [../data/circuits/fir-6x4.bench, ../data/circuits/random-600.bench, ../data/circuits/random-2000.bench]
timeout: 5m
experiments:
  - name: solvers          # their Table 3, with their six levels
    flow: [place, quantize]
    params: {libraries: [generic-svt], quantize.max_early: 2, quantize.max_late: 3}
    grid:
      quantize.solver: [annealing, exact]
      seed: {from: 1, to: 5}
  - name: units            # what a coarser unit costs, on placements for several maps and wires
    flow: [place, quantize]
    params: {libraries: [generic-svt]}
    grid:
      place.alpha: [0, 2]
      place.beta: [0.5, 2]
      quantize.unit: [0.02, 0.04, 0.08, 0.16]
  - name: targets          # the levels that a period needs
    flow: [place, quantize]
    params: {libraries: [generic-svt]}
    grid:
      quantize.period: [1.05*minimum, 1.1*minimum, 1.2*minimum, zero-skew]
      seed: {from: 1, to: 3}
