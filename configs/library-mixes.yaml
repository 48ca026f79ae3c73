# Power against period for each mix of the built-in libraries. Afterwards:
#   skewlab sql "select circuit, libraries, clock_period, power, map_gap from mixes order by 1, 2, 3"
name: library-mixes
circuits:
  - ../data/circuits/adder-16x3.bench
  - ../data/circuits/crc32-8.blif
  - ../data/circuits/random-600.bench
experiments:
  - name: mixes
    flow: [map]
    params: {map.sizes: false}
    grid:
      libraries:
        - [generic-lvt]
        - [generic-svt]
        - [generic-hvt]
        - [generic-lvt, generic-svt]
        - [generic-lvt, generic-hvt]
        - [generic-svt, generic-hvt]
        - [generic-lvt, generic-svt, generic-hvt]
      map.period: [minimum, 1.1*minimum, 1.2*minimum, 1.4*minimum, 1.6*minimum]
