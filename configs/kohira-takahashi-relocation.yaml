# The three experiments of Kohira and Takahashi, "A fast gate-level register relocation method for
# circuit size reduction in general-synchronous framework", on the 26 circuits of their Table 1.
name: kohira-takahashi-relocation
circuits:
  - suite:iscas89/{s298,s344,s349,s382,s400,s444,s499,s526,s526n,s635,s991,s1269,s1423}.bench
  - suite:iscas89/{s1512,s3271,s3330,s3384,s4863,s6669,s9234,s9234.1,prolog,s13207,s15850}.bench
  - suite:iscas89/{s15850.1,s38417}.bench
experiments:
  - name: registers        # Table 2: the registers that the lower bound of the period costs
    flow: [relocate]
    params: {delay_model: gate-type}
    grid:
      relocate.algorithm: [p-cr, ps-cr, best]
  - name: tradeoff         # Figures 11 and 12: registers against period
    circuits: &small
      - suite:iscas89/{s344,s3330}.bench
    flow: [relocate]
    params: {delay_model: gate-type}
    grid:
      relocate.algorithm: [p-cr, ps-cr, best]
      relocate.period: {from: lower-bound, to: 2*lower-bound, step: 0.2}
  - name: spread           # Section 4.3: each gate's longest delay is twice its shortest
    circuits: *small
    flow: [relocate]
    params: {delay_model: gate-type, relocate.deviation: 1/3}
    grid:
      relocate.algorithm: [p-cr, ps-cr, best]
