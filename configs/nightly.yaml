# What the regression gate compares each night; see docs/regression.md.
# First run: skewlab data fetch iscas89 itc99 dfg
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
  - name: padding
    circuits: [../data/circuits/*.bench, suite:iscas89]
    flow: [pad]
    grid: {delay_model: [unit, gate-type]}
  - name: buffers
    circuits: &small
      - ../data/circuits/adder-16x3.bench
      - ../data/circuits/fir-6x4.bench
      - ../data/circuits/random-600.bench
    flow: [pad]
    params: {libraries: [generic-svt]}
    grid: {pad.algorithm: [slack, graph-reduction, best]}
  - name: relocation
    circuits: [../data/circuits/*.bench, ../data/circuits/*.blif]
    flow: [relocate]
    params: {delay_model: gate-type, relocate.effort: 0.1}
    grid: {relocate.algorithm: [best, ps-cr, zero-skew]}
  - name: trimming
    circuits: [../data/pipelines/*.bench]
    flow: [trim-pipeline]
    params: {libraries: [generic-svt], trim-pipeline.period_range: 0.1*minimum}
    grid: {trim-pipeline.period: [1.1*minimum, 1.5*minimum], trim-pipeline.algorithm: [recovery, best]}
  - name: clusters
    circuits: *small
    flow: [place, cluster]
    params: {libraries: [generic-svt], place.effort: 0.3}
    grid: {place.alpha: [0, 2], seed: {from: 1, to: 3}}
  - name: levels
    flow: [quantize]
    params: {delay_model: gate-type}
    grid: {quantize.unit: [1, 3]}
  - name: trees
    circuits: *small
    flow: [place, tree]
    params: {libraries: [generic-svt], place.effort: 0.3}
    grid: {tree.algorithm: [zero-skew, dme, best], seed: {from: 1, to: 3}}
  - name: sink_trees
    circuits: [../data/sinks/*.csv]
    flow: [tree]
    grid: {tree.algorithm: [zero-skew, dme, clustered, levelled]}
  - name: mapping
    circuits: *small
    flow: [map]
    params: &mix {libraries: [generic-lvt, generic-svt, generic-hvt]}
    grid: {map.period: [minimum, 1.2*minimum]}
  - name: sizing
    circuits: *small
    flow: [size]
    params: {libraries: [generic-svt]}
    grid: {size.algorithm: [cycle, critical-path]}
  - name: leakage
    circuits: *small
    flow: [cut-leakage]
    params: *mix
  - name: peaks
    circuits: *small
    flow: [cut-peak-power]
    params: {libraries: [generic-svt]}
    grid: {cut-peak-power.algorithm: [two-stage, best]}
  - name: binding
    circuits: &graphs [../data/graphs/*.dot, suite:dfg]
    flow: [bind-registers]
    params: {bind-registers.effort: 2}
    grid: {units: [none, 2]}
  - name: modules
    circuits: *graphs
    flow: [select-modules]
    params: {unit_library: power-gating, select-modules.effort: 2}
    grid: {select-modules.period: [minimum, 1.1*minimum]}
  - name: aging
    circuits: *graphs
    flow: [gate-clock]
    params: {unit_library: anti-aging, units: 2, gate-clock.effort: 1}
    zip:
      - gate-clock.objective: [skew, power]
        gate-clock.binding: [fixed, free]
  - name: latency
    circuits: *graphs
    flow: [bind-registers, cut-latency]
    params: {unit_library: clock-latency, bind-registers.solver: heuristic, cut-latency.effort: 2}
    grid: {cut-latency.objective: [max, sum]}
  - name: steps
    circuits: *graphs
    flow: [cut-steps]
    params: {cut-steps.effort: 2}
  - name: robustness
    circuits: *graphs
    flow: [bind-robust]
    params: {bind-robust.tight: operands, bind-robust.effort: 1}
    zip:
      - bind-robust.mode: [structural, structural, ordered]
        bind-robust.type: [1, 2, 2]
