# Tables III to V of Rosdi and Takahashi, "Reduction on the usage of intermediate registers for
# pipelined circuits". The paper has other adders and another library, so its figures differ.
name: rosdi-takahashi-registers
circuits: [../data/pipelines/adder-4x2.bench, ../data/pipelines/adder-8x2.bench]
experiments:
  - name: periods          # registers and area against the period
    flow: [trim-pipeline]
    params: {libraries: [generic-svt], trim-pipeline.period_range: 0.1*minimum}
    grid:
      trim-pipeline.period: {from: 1.1*minimum, to: 1.8*minimum, step: 0.1}
    zip: &algorithms
      - trim-pipeline.algorithm: [recovery, best, best]
        trim-pipeline.padding: [false, false, true]
  - name: ranges           # and against the width of the range
    circuits: [../data/pipelines/adder-8x2.bench]
    flow: [trim-pipeline]
    params: {libraries: [generic-svt], trim-pipeline.period: 1.5*minimum}
    grid:
      trim-pipeline.period_range: {from: 0*minimum, to: 0.21*minimum, step: 0.03}
    zip: *algorithms
