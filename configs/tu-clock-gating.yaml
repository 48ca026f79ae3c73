# After Tables 1 to 4 of Tu, Huang and Cheng, "Co-synthesis of data paths and clock control paths
# for minimum-period clock gating": the period without skew, with skew, and with pads on data and
# enable paths together, under gates with and without a latch. The paper's gated circuits are not
# public, so these are our own and OpenROAD's gated aes.
name: tu-clock-gating
circuits:
  - {netlist: ../data/designs/enables.v, top: latch_based, name: latch-based}
  - {netlist: ../data/designs/enables.v, top: latch_free, name: latch-free}
  - ../data/designs/gated.v
experiments:
  - name: skew             # zero_skew_period, and the minimum as clock_period
    flow: [schedule]
    params: {libraries: [generic-svt]}
  - name: padded           # pad.inserted_delay, area and power, from the bound upwards
    flow: [pad]
    params: {libraries: [generic-svt]}
    grid:
      pad.period: {from: lower-bound, to: 1.5*lower-bound, step: 0.1}
  - name: aes_skew
    circuits: &aes [suite:designs/nangate45_aes_gated/aes_nangate45_gated.v]
    flow: [schedule]
    params: &nangate {libraries: [suite:liberty/nangate45/nangate45_typ.lib.gz]}
  - name: aes_padded
    circuits: *aes
    flow: [pad]
    params: *nangate
