# The three experiments of Kohira and Takahashi, "A fast gate-level register relocation method for
# circuit size reduction in general-synchronous framework"; see docs/relocation.md.
name: kohira-takahashi-relocation
circuits: [suite:iscas89]
timeout: 5m
experiments:
  - name: registers        # Table 2: the registers that the lower bound of the period costs
    flow: [relocate]
    params: {delay_model: gate-type}
    grid:
      relocate.algorithm: [p-cr, ps-cr, best, exact, zero-skew]
  - name: tradeoff         # Figures 11 to 14: registers against period, down to relocate.register_bound
    flow: [relocate]
    params: {delay_model: gate-type}
    grid:
      relocate.algorithm: [p-cr, ps-cr, best]
      relocate.period: {from: lower-bound, to: 2*lower-bound, step: 0.1}
  - name: spread           # Section 4.3: each gate's longest delay is twice its shortest
    flow: [relocate]
    params: {delay_model: gate-type, relocate.deviation: 1/3}
    grid:
      relocate.algorithm: [p-cr, ps-cr, best]
