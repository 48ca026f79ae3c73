# After Iguchi and Takahashi, "A clock tree construction method under delay variations". Their
# circuits are not public, so these are the largest of ISCAS'89. Compare tree.variation_period with
# tree.variation_ideal_period, and see tree.variation_hold_slack.
name: iguchi-delay-variation
circuits:
  - suite:iscas89/{s13207,s15850,s35932,s38417,s38584}.bench
experiments:
  - name: aware            # Table 2, "proposed"
    flow: [place, tree]
    params: {libraries: [generic-svt], tree.algorithm: variation, tree.variation: 1}
  - name: unaware          # trees for the nominal minimum period
    flow: [place, schedule, tree]
    params: {libraries: [generic-svt], tree.variation: 1}
    grid:
      tree.algorithm: [dme, best]
  - name: strengths        # as the variation grows
    circuits: [../data/circuits/fir-6x4.bench]
    flow: [place, tree]
    params: {libraries: [generic-svt], tree.algorithm: variation}
    grid:
      tree.variation: [0.25, 0.5, 1, 2]
