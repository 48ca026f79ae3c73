# What `skewlab papers` compares, and all the words of docs/papers.md.
#
# A paper's key is the name of its sweep in configs/. `algorithm` and `best` pick the trials of our
# two columns by an SQL condition; without `best`, the paper's algorithm is the best that we have.
# A figure's `sql` is run for each column, and gives one value a case, such as a circuit. It may read
# `ok`, the run's ok trials, and `ours`, those that the column picks. Unless it gives exactly `cases`
# values, the figure is not shown. `published` has the paper's values, or its own average. `total`
# (mean, geomean or sum) makes one number of either. The first figure is the headline.

introduction: |
  Each paper's published figures stand beside ours with the paper's algorithm, and ours with the best
  that the method has. Every figure of ours is from checked trials, and from this command:

  ```sh
  ./skewlab data fetch iscas89 dfg sinks designs liberty
  ./skewlab papers --output docs/papers.md   # about 10 minutes on two cores
  ./skewlab papers yoda-delay-insertion      # one paper, by the name of its sweep
  ```

  It runs each paper's sweep as [`run`](sweeps.md) does, so it resumes and reuses, and leaves the rows
  in the store. It takes `--store`, `--master` and `--dry-run` too. If a trial fails or a figure lacks
  a case, the page says so and the exit code is 1. The published values and
  our queries are in [`data/papers.yaml`](../data/papers.yaml).

  Less is better, unless a figure counts what is saved, removed, met or proven. Figures are comparable
  if circuits and delays are the paper's, and roughly so with like inputs but other libraries or details.
  Those marked "no" only show the same effect on other inputs or models. "The same" means that the method has
  nothing better than the paper's algorithm.

papers:
  takahashi-kajitani-1997:
    authors: Takahashi and Kajitani (1997)
    title: Performance and reliability driven clock scheduling of sequential logic circuits
    method: "[`schedule`](methods.md#schedule)"
    algorithm: {label: "`schedule`", where: "true"}
    figures:
      - title: period saved by skew, %
        source: Table I
        published: 16.1
        total: mean
        cases: 20
        decimals: 1
        sql: >
          select 100 * (1 - clock_period / zero_skew_period) from ours
          where experiment = 'deviation' and params['schedule.deviation'] = '0'
      - title: deviation of delays at which the zero-skew period is still met, %
        source: Table II
        published: 13.7
        total: mean
        cases: 20
        decimals: 1
        sql: select 100 * metrics['schedule.max_deviation'] from ours where experiment = 'allowance'
    comparable: roughly
    note: |
      The circuits and the free ports are the paper's. It has LGSynth'93's versions with library delays, and we
      have ISCAS'89's with `gate-type` delays. Both algorithms are exact, so the difference lies in the inputs.

  rosdi-takahashi-multicycle:
    authors: Rosdi and Takahashi
    title: >
      An algorithm to calculate the minimum clock period of a semi-synchronous circuit that contains
      multi-clock cycle path
    method: "[`schedule`](methods.md#schedule)"
    algorithm:
      label: "`schedule`, `recovery`"
      where: experiment = 'blocks' or params['trim-pipeline.algorithm'] = 'recovery'
    best:
      label: "`schedule`, `best`"
      where: experiment = 'blocks' or params['trim-pipeline.algorithm'] = 'best'
    figures:
      - title: minimum period over the longest path
        source: Table 1
        published: [8323/11569, 11654/11911, 9553/11808, 6256/8354, 9665/12621]
        total: mean
        cases: 5
        decimals: 3
        sql: select clock_period / zero_skew_period from ours where experiment = 'blocks'
      - title: share of an 8-bit adder's intermediate registers removed, at three ranges
        source: Table 4
        published: [12/16, 4/16, 4/16]
        total: mean
        cases: 3
        decimals: 2
        sql: >
          select metrics['trim-pipeline.removed_registers'] / metrics['trim-pipeline.intermediate_registers']
          from ours where flow = 'trim-pipeline'
    comparable: no
    note: |
      The paper's algorithm is exact, and so is `schedule`. Its five industrial blocks are not public; ours are the
      five large ISCAS'89 circuits, which have no multi-cycle path. The adder has such paths, and there the columns
      differ in how [`trim-pipeline`](pipelines.md) chooses registers. On our adder `recovery` removes none, and `best` needs pads.

  tu-clock-gating:
    authors: Tu, Huang and Cheng
    title: Co-synthesis of data paths and clock control paths for minimum-period clock gating
    method: "[`pad`](padding.md)"
    algorithm: {label: "`best`", where: "params['pad.period'] = 'lower-bound'"}
    figures:
      - title: period with skew and pads over zero skew
        source: Table 2
        published: [1.76/2.55, 7.48/8.04, 9.46/12.06, 8.04/11.06, 16.23/19.06, 1.84/2.84, 1.90/3.28]
        total: mean
        cases: 1
        decimals: 2
        sql: select clock_period / zero_skew_period from ours where experiment = 'aes_padded'
      - title: the same on three small examples
        total: mean
        cases: 3
        decimals: 2
        sql: select clock_period / zero_skew_period from ours where experiment = 'padded'
      - title: period over its lower bound
        source: Section V
        published: 1
        total: mean
        cases: 4
        decimals: 2
        sql: select clock_period / period_lower_bound from ours
    comparable: no
    note: |
      The paper's linear program is `pad`'s `best`, and both reach the bound. Its seven gated circuits are not
      public. The first row is OpenROAD's gated aes on Nangate45, which needs no pad. The small examples are ours,
      and were written to gain much.

  yoda-delay-insertion:
    authors: Yoda, Takahashi and Kajitani
    title: Clock period minimization of semi-synchronous circuits by gate-level delay insertion
    method: "[`pad`](padding.md)"
    algorithm: {label: "`slack`", where: "experiment = 'padded' and params['pad.algorithm'] = 'slack'"}
    best: {label: "`best`", where: "experiment = 'padded' and params['pad.algorithm'] = 'best'"}
    figures:
      - title: inserted delay
        source: Table 1
        published: [5987, 78, 225, 225, 57, 110]
        total: sum
        cases: 6
        decimals: 1
        sql: select metrics['pad.inserted_delay'] from ours
      - title: period reached
        source: Table 1
        published: [53, 5.33, 14, 14, 6.58, 5.5]
        total: mean
        cases: 6
        decimals: 2
        sql: select clock_period from ours
    comparable: yes
    note: |
      The circuits and the unit delays are the paper's. What `slack` inserts depends on which violated cycle comes
      first, which the paper leaves open, and ours inserts more. `best` is proven least.

  arai-graph-reduction:
    authors: Arai
    title: A study on delay insertion method to improve clock period of general-synchronous circuit
    method: "[`pad`](padding.md)"
    algorithm:
      label: "`graph-reduction`"
      where: >
        params['pad.algorithm'] = 'graph-reduction' and params['pad.improvement_rate'] = '0.2'
        and params['pad.essential_edges'] = 'true'
    best: {label: "`best`", where: "params['pad.algorithm'] = 'best'"}
    figures:
      - title: inserted delay over that without essential edges
        source: Table 1
        published: 783.18/799.25   # the sums at the rate 0.2
        total: sum
        cases: 12
        decimals: 2
        sql: >
          select o.metrics['pad.inserted_delay'] / sum(b.metrics['pad.inserted_delay']) over ()
          from ours o join ok b using (circuit)
          where o.params['io'] = 'tied' and b.experiment = 'rates'
          and b.params['pad.improvement_rate'] = '0.2' and b.params['pad.essential_edges'] = 'false'
      - title: inserted delay, in gate delays
        total: sum
        cases: 12
        decimals: 0
        sql: select metrics['pad.inserted_delay'] from ours where params['io'] = 'tied'
      - title: the same with free ports
        total: sum
        cases: 12
        decimals: 0
        sql: select metrics['pad.inserted_delay'] from ours where params['io'] = 'free'
    comparable: no
    note: |
      The circuits are the paper's, and the rate is 0.2. But it has other delays, first raises each pair's
      shortest delay to its longest, and pads pairs where we pad pins. All its circuits need pads; with tied
      ports, only some of ours do.

  kohira-takahashi-relocation:
    authors: Kohira and Takahashi (2008)
    title: A fast gate-level register relocation method for circuit size reduction in general-synchronous framework
    method: "[`relocate`](relocation.md)"
    algorithm: {label: "`ps-cr`", where: "experiment = 'registers' and params['relocate.algorithm'] = 'ps-cr'"}
    best: {label: "`best`", where: "experiment = 'registers' and params['relocate.algorithm'] = 'best'"}
    figures:
      - title: registers at the period's lower bound
        source: Table 2
        published: [17, 23, 23, 28, 22, 22, 61, 20, 80, 80, 61, 174, 74, 144, 231, 223, 78, 611, 603, 541, 1602]
        total: geomean
        cases: 21
        decimals: 1
        sql: select registers from ours where circuit not in ('s344', 's349', 's499', 's3384', 's6669')
      - title: period reached
        source: Table 2
        published: [10, 11.25, 11.25, 11.67, 11, 11, 88.5, 109, 39.34, 146, 40.5, 27.72, 32, 75, 63, 63, 31, 75, 78, 103, 60]
        total: geomean
        cases: 21
        decimals: 1
        sql: select clock_period from ours where circuit not in ('s344', 's349', 's499', 's3384', 's6669')
      - title: circuits whose count is proven least
        total: sum
        cases: 21
        decimals: 0
        sql: select int(optimal) from ours where circuit not in ('s344', 's349', 's499', 's3384', 's6669')
      - title: registers of the five other circuits
        source: Table 2
        published: [22, 22, 76, 222, 450]
        total: geomean
        cases: 5
        decimals: 1
        sql: select registers from ours where circuit in ('s344', 's349', 's499', 's3384', 's6669')
    comparable: roughly
    note: |
      The circuits and the `gate-type` delays are the paper's, but it [counts registers
      otherwise](relocation.md#results). So even our `ps-cr` is below its proven optimum on s298, s382 and s400,
      and only the gap between our two columns is a gain of the algorithm. The last row is not comparable: the
      public files of s344, s349, s499, s3384 and s6669 have other periods than the paper lists.

  rosdi-takahashi-registers:
    authors: Rosdi and Takahashi
    title: Reduction on the usage of intermediate registers for pipelined circuits
    method: "[`trim-pipeline`](pipelines.md)"
    algorithm: {label: "`recovery`", where: "experiment = 'periods' and params['trim-pipeline.algorithm'] = 'recovery'"}
    best: {label: "`best`", where: "experiment = 'periods' and params['trim-pipeline.algorithm'] = 'best'"}
    figures:
      - title: share of intermediate registers removed
        source: Tables III and IV
        published: [8/8, 8/8, 8/8, 8/8, 8/8, 8/8, 7/8, 7/8, 0/16, 0/16, 0/16, 3/16, 4/16, 5/16, 5/16, 3/16]
        total: mean
        cases: 16
        decimals: 2
        sql: >
          select metrics['trim-pipeline.removed_registers'] / metrics['trim-pipeline.intermediate_registers']
          from ours where params['trim-pipeline.padding'] = 'false'
      - title: area over the untrimmed adder's, %
        source: Tables III and IV
        published: [75, 75, 75, 75, 75, 75, 78, 78, 100, 100, 100, 96, 94, 93, 93, 96]
        total: mean
        cases: 16
        decimals: 1
        sql: >
          select 100 * area / (area + metrics['trim-pipeline.saved_area'])
          from ours where params['trim-pipeline.padding'] = 'false'
      - title: share removed if `best` may add pads
        total: mean
        cases: 16
        decimals: 2
        sql: >
          select metrics['trim-pipeline.removed_registers'] / metrics['trim-pipeline.intermediate_registers']
          from ours where params['trim-pipeline.padding'] = 'true' or params['trim-pipeline.algorithm'] = 'recovery'
      - title: area then, pads included, %
        total: mean
        cases: 16
        decimals: 1
        sql: >
          select 100 * area / (area + metrics['trim-pipeline.saved_area'])
          from ours where params['trim-pipeline.padding'] = 'true' or params['trim-pipeline.algorithm'] = 'recovery'
    comparable: no
    note: |
      Both have a 4-bit and an 8-bit adder at eight periods, but the paper's adders and library are not public.
      The first two rows have no pads, like the paper, and we lose on both. Pads, which it leaves as future work,
      let `best` remove nearly all.

  takahashi-clock-driven-placement:
    authors: Takahashi, Takahashi and Kajitani
    title: Clock routing driven placement in semi-synchronous circuits
    method: "[`place`](placement.md#place)"
    algorithm: {label: its annealing, where: experiment = 'annealed'}
    best: {label: the defaults, where: experiment = 'refined'}
    figures:
      - title: period on a clock map over that on the flat one
        source: Table 1
        published: [9.0/10.0, 19.6/19.3, 16.0/17.0, 20.5/24.8, 20.5/24.8, 19.0/18.8, 26.3/23.9, 19.5/19.4,
          29.2/29.0, 19.8/19.8, 33.0/25.5, 18.2/20.0, 18.2/20.0, 70.3/75.5, 68.0/72.5, 36.0/27.8, 36.0/27.8,
          38.2/35.5, 28.7/27.6, 47.9/47.9, 46.3/46.0, 125.3/129.0, 56.3/45.3, 56.3/45.3]
        total: mean
        cases: 24
        decimals: 3
        sql: >
          select min(clock_period) filter (where params['place.alpha'] = '1')
            / min(clock_period) filter (where params['place.alpha'] = '0')
          from ours group by circuit having count(*) = 6
      - title: wire likewise
        source: Table 1
        published: [49/45, 462/450, 464/443, 845/758, 790/734, 1075/1086, 1208/1223, 1093/1066, 1338/1222,
          1141/1086, 971/970, 1076/1030, 1062/1018, 6420/5746, 6471/5949, 2526/2604, 2539/2650, 2985/2934,
          4251/3882, 7237/7145, 7200/6920, 124637/121152, 5063/5167, 5059/5163]
        total: mean
        cases: 24
        decimals: 3
        sql: >
          select min_by(wirelength, (clock_period, seed)) filter (where params['place.alpha'] = '1')
            / min_by(wirelength, (clock_period, seed)) filter (where params['place.alpha'] = '0')
          from ours group by circuit having count(*) = 6
      - title: period on the map, ns
        total: geomean
        cases: 24
        decimals: 3
        sql: select min(clock_period) from ours where params['place.alpha'] = '1' group by circuit having count(*) = 3
      - title: wire on the map, µm
        total: geomean
        cases: 24
        decimals: 0
        sql: >
          select min_by(wirelength, (clock_period, seed)) from ours where params['place.alpha'] = '1'
          group by circuit having count(*) = 3
    comparable: no
    note: |
      The circuits, the cost and the slopes are the paper's. It places registers alone on an abstract grid and takes the best
      of ten runs. We place every cell, read the slopes as 1 ps/µm, and take the best of three to save time. On such small dies
      that slope changes little. Each column's ratios are over its own flat map.

  saitoh-clustering:
    authors: Saitoh, Azuma and Takahashi (2002)
    title: A clustering based fast clock schedule algorithm for light clock-trees
    method: "[`cluster`](placement.md#cluster), [`tree`](clock-trees.md)"
    algorithm: {label: "`clustered`", where: experiment = 'clustered'}
    best: {label: "`best`", where: "experiment = 'flat' and params['tree.algorithm'] = 'best'"}
    figures:
      - title: clock wire over that of a tree without clusters
        source: Table 3
        published: [28427/39857, 120614/174760, 194469/326989]
        total: mean
        cases: 5
        decimals: 2
        sql: >
          select o.clock_wirelength / b.clock_wirelength
          from ours o join ok b using (circuit) where b.params['tree.algorithm'] = 'dme'
      - title: the tree's power likewise
        source: Table 3
        published: [60.5/76.4, 302.3/353.6, 451.7/858.1]
        total: mean
        cases: 5
        decimals: 2
        sql: >
          select o.metrics['tree.power'] / b.metrics['tree.power']
          from ours o join ok b using (circuit) where b.params['tree.algorithm'] = 'dme'
      - title: period over the minimum of any schedule
        source: Table 2
        published: [8446/8323, 11655/11655, 10533/9552]
        total: mean
        cases: 5
        decimals: 3
        sql: &over_ideal select clock_period / metrics['tree.ideal_period'] from ours
    comparable: no
    note: |
      The paper's three industrial circuits, of 888 to 7,672 registers, are not public. Ours are the five large ISCAS'89
      circuits, of 597 to 1,728, as `place` places them. Our clusters save less wire than the paper's. `best` has none,
      and uses each register's safe range.

  inoue-schedule-clock-tree:
    authors: Inoue, Takahashi, Takahashi and Kajitani (1999)
    title: Schedule-clock-tree routing for semi-synchronous circuits
    method: "[`tree`](clock-trees.md)"
    algorithm: {label: "`dme`, unrefined", where: "experiment = 'scheduled' and params['tree.algorithm'] = 'dme'"}
    best: {label: "`best`", where: "experiment = 'scheduled' and params['tree.algorithm'] = 'best'"}
    figures:
      - title: wire for a random schedule over zero skew
        source: Table 2
        published: [1.52, 1.56, 1.49, 1.48, 1.40]
        total: mean
        cases: 5
        decimals: 2
        sql: >
          select o.clock_wirelength / b.clock_wirelength from ours o join ok b using (circuit)
          where circuit like 'random%' and b.experiment = 'zero_skew' and b.params['tree.passes'] = '3'
      - title: its wire, mm
        source: Table 2
        published: [226.643, 478.979, 583.456, 1150.775, 1648.764]
        total: sum
        cases: 5
        decimals: 0
        sql: select clock_wirelength / 1000 from ours where circuit like 'random%'
      - title: its buffers
        source: Table 2
        published: [145, 298, 404, 848, 1332]
        total: sum
        cases: 5
        decimals: 0
        sql: select metrics['tree.buffers'] from ours where circuit like 'random%'
      - title: wire for a gentle schedule over zero skew
        source: Table 5
        published: [1.10, 1.23, 1.20, 1.03, 1.06]
        total: mean
        cases: 5
        decimals: 2
        sql: >
          select o.clock_wirelength / b.clock_wirelength from ours o join ok b using (circuit)
          where circuit like 'gentle%' and b.experiment = 'zero_skew' and b.params['tree.passes'] = '3'
    comparable: roughly
    note: |
      The sinks are drawn at random as in the paper, with its counts, dies, loads and wires. It does not state its
      buffers; `tree.beta` is set so that ours are about as many. Both our ratios are over our refined zero-skew tree.

  kurokawa-practical-tree:
    authors: Kurokawa, Yasui, Toyonaga and Takahashi (2001)
    title: A practical clock tree synthesis for semi-synchronous circuits
    method: "[`quantize`](placement.md#quantize), [`tree`](clock-trees.md)"
    algorithm: {label: "`annealing`", where: "experiment = 'levelled' and params['quantize.solver'] = 'annealing'"}
    best: {label: "`exact`", where: "experiment = 'levelled' and params['quantize.solver'] = 'exact'"}
    figures:
      - title: period on levels over the minimum of any schedule
        source: Table 3
        published: [9.89/9.747, 11.67/11.66, 9.91/9.545]
        total: mean
        cases: 5
        decimals: 3
        sql: *over_ideal
      - title: clock wire over zero skew
        source: Table 4
        published: [46.92/45.47, 208.37/195.88, 263.11/260.70]
        total: mean
        cases: 5
        decimals: 2
        sql: >
          select o.clock_wirelength / b.clock_wirelength
          from ours o join ok b using (circuit) where b.experiment = 'balanced'
      - title: circuits that meet hold in all five conditions, %
        source: Section 6
        published: 100
        total: mean
        cases: 5
        decimals: 0
        sql: >
          select if(least(metrics['tree.hold_slack_bb'], metrics['tree.hold_slack_bw'], metrics['tree.hold_slack_tt'],
            metrics['tree.hold_slack_wb'], metrics['tree.hold_slack_ww']) >= 0, 100, 0) from ours
    comparable: no
    note: |
      The paper's three industrial circuits are not public. Ours are the five large ISCAS'89 circuits, and both columns
      have a `levelled` tree. We lose on the five conditions: our schedules are made for nominal delays alone, and
      some miss hold with fast gates and slow wires.

  iguchi-delay-variation:
    authors: Iguchi and Takahashi
    title: A clock tree construction method under delay variations
    method: "[`tree`](clock-trees.md#variation)"
    algorithm: {label: "`variation`", where: experiment = 'aware'}
    best: {label: "`best`", where: "params['tree.algorithm'] = 'best'"}
    figures:
      - title: period under variation above the ideal, %
        source: Table 2
        published: [3.9, 5.1, 2.7, 7.7, 8.3]
        total: mean
        cases: 5
        decimals: 1
        sql: select 100 * (metrics['tree.variation_period'] / metrics['tree.variation_ideal_period'] - 1) from ours
      - title: circuits that meet hold under variation
        total: sum
        cases: 5
        decimals: 0
        sql: select int(metrics['tree.variation_hold_slack'] >= 0) from ours
      - title: buffers
        total: sum
        cases: 5
        decimals: 0
        sql: select metrics['tree.buffers'] from ours
    comparable: no
    note: |
      The paper's five circuits are not public, and have periods of about 10 ns at 10 ps/µm. Ours are the five
      large ISCAS'89 circuits at 1 ps/µm. `variation` goes beyond the paper, and is the one to use here: `best`
      saves wire and buffers, and takes no account of variation. The first row counts setup alone, and a tree that
      misses hold works at no period.

  kawaguchi-kohira-mapping:
    authors: Kawaguchi and Kohira
    title: Technology mapping method for low power consumption and high performance in general-synchronous framework
    method: "[`map`](sizing.md#map)"
    algorithm: {label: "`ilp`", where: experiment = 'programs'}
    best: {label: "`best`", where: experiment = 'mixed'}
    figures:
      - title: power over the fastest library's
        source: Table III
        published: 0.85
        total: mean
        cases: 39
        decimals: 2
        sql: select power / metrics['map.fastest_power'] from ours
      - title: period over the fastest library's
        source: Table III
        published: 0.99
        total: mean
        cases: 39
        decimals: 2
        sql: select clock_period / metrics['map.fastest_period'] from ours
      - title: circuits on which an integer program ran
        source: Table III
        published: 39
        total: sum
        cases: 39
        decimals: 0
        sql: select int(coalesce(metrics['map.programs'], 0) > 0) from ours
    comparable: roughly
    note: |
      The circuits are the 39 that the paper's second program solved, and the built-in libraries have its ratios of delay and
      power. To save time `ilp` has a quarter of its default effort. Where that admits no program, it keeps the relaxation's answer.
      `best` aims only for the fastest library's period.

  sassa-cycle-sizing:
    authors: Sassa, Sato and Takahashi
    title: On delay optimization for improving general synchronous performance
    method: "[`size`](sizing.md#size)"
    algorithm: {label: "`cycle`", where: "experiment = 'sizing' and params['size.algorithm'] = 'cycle'"}
    figures:
      - title: period over that of sizing for zero skew
        source: Table 1
        published: 0.416/0.394
        total: mean
        cases: 30
        decimals: 2
        sql: >
          select o.clock_period / o.zero_skew_period / avg(b.clock_period / b.zero_skew_period) over ()
          from ours o join ok b using (circuit, experiment) where b.params['size.algorithm'] = 'critical-path'
      - title: area likewise
        source: Table 1
        published: 1.417/1.581
        total: mean
        cases: 30
        decimals: 2
        sql: >
          select o.area / o.metrics['size.area_before'] / avg(b.area / b.metrics['size.area_before']) over ()
          from ours o join ok b using (circuit, experiment) where b.params['size.algorithm'] = 'critical-path'
      - title: period over the given zero-skew period
        source: Table 1
        published: 0.416
        total: mean
        cases: 30
        decimals: 3
        sql: select clock_period / zero_skew_period from ours
      - title: area over the given area
        source: Table 1
        published: 1.417
        total: mean
        cases: 30
        decimals: 3
        sql: select area / metrics['size.area_before'] from ours
    comparable: roughly
    note: |
      The circuits and the parameters are the paper's. It drives a commercial synthesiser on a 0.18 µm library, which
      shortens the period more than our sizing and buffering, for more area. Against the baseline it saves area and we
      save period.

  yeh-leakage:
    authors: Yeh, Huang and Nieh
    title: Leakage-power-aware clock period minimization
    method: "[`cut-leakage`](leakage.md)"
    algorithm: {label: "`two-step`", where: "params['cut-leakage.algorithm'] = 'two-step'"}
    best: {label: "`best`", where: "params['cut-leakage.algorithm'] = 'best'"}
    figures:
      - title: leakage saved against buffers alone, %
        source: Table 3
        published: 16.61
        total: mean
        cases: 9
        decimals: 1
        sql: >
          select 100 * (1 - o.leakage_power / b.leakage_power)
          from ours o join ok b using (circuit) where b.params['cut-leakage.algorithm'] = 'buffers-only'
      - title: buffers saved likewise, %
        source: Table 2
        published: [96.97, 64.44, 76.32, 90.96, 99.36, 100, 94.74, 0]
        total: mean
        cases: 8
        decimals: 1
        sql: >
          select 100 * (1 - try_divide(o.metrics['cut-leakage.buffers'], b.metrics['cut-leakage.buffers']))
          from ours o join ok b using (circuit)
          where b.params['cut-leakage.algorithm'] = 'buffers-only' and circuit != 's38417'
      - title: period over that of buffers alone
        source: Table 1
        published: 1
        total: mean
        cases: 9
        decimals: 3
        sql: >
          select o.clock_period / b.clock_period
          from ours o join ok b using (circuit) where b.params['cut-leakage.algorithm'] = 'buffers-only'
    comparable: roughly
    note: |
      The circuits are the paper's, and its library is TSMC's 65 nm. Most of our saving is that of the built-in
      libraries' high threshold voltage. The buffers leave out s38417, which needs none here.

  takahashi-peak-power:
    authors: Takahashi, Kohira and Takahashi (2008)
    title: A fast clock scheduling for peak power reduction in LSI
    method: "[`cut-peak-power`](peak-power.md)"
    algorithm:
      label: "`two-stage`"
      where: params['cut-peak-power.objective'] = 'peak' and params['cut-peak-power.algorithm'] = 'two-stage'
    best:
      label: "`best`"
      where: params['cut-peak-power.objective'] = 'peak' and params['cut-peak-power.algorithm'] = 'best'
    figures:
      - title: simulated peak over that at zero skew
        source: Tables 3 and 6
        published: [25.51/57.61, 27.58/66.54, 36.84/147.06, 79.81/233.71]
        total: mean
        cases: 4
        decimals: 3
        sql: select metrics['cut-peak-power.simulated_ratio'] from ours
      - title: estimated peak likewise
        source: Table 5
        published: [14.55/78.06, 29.69/67.27, 20.22/167.85, 39.31/216.50]
        total: mean
        cases: 4
        decimals: 3
        sql: select metrics['cut-peak-power.peak_ratio'] from ours
    comparable: roughly
    note: |
      The circuits and the setting are the paper's. It has HSPICE on a 0.35 µm library, and we have an event-driven
      simulation on `generic-svt`. We lose on both figures; [Peak power](peak-power.md#results) shows why.

  huang-register-binding:
    authors: Huang, Cheng, Nieh and Yu (2006)
    title: Register binding for clock period minimization
    method: "[`bind-registers`](data-path-methods.md#bind-registers)"
    algorithm:
      label: "`exact`, or `heuristic`"
      where: experiment in ('hal', 'ar', 'ewf') and params['bind-registers.solver'] != 'best'
    best: {label: "`best`", where: "experiment in ('hal', 'ar', 'ewf') and params['bind-registers.solver'] = 'best'"}
    figures:
      - title: period with the paper's registers, ns
        source: Table 2, its program
        published: [4.03, 4.03, 4.03]
        total: mean
        cases: 3
        decimals: 2
        sql: >
          select clock_period from ours
          where params['bind-registers.registers'] is not null and params['bind-registers.solver'] != 'heuristic'
      - title: the same by its heuristic
        source: Table 2
        published: [4.03, 4.03, 4.30]
        total: mean
        cases: 3
        decimals: 2
        sql: >
          select clock_period from ours
          where params['bind-registers.registers'] is not null and params['bind-registers.solver'] != 'exact'
      - title: by its heuristic with the fewest registers, ns
        total: mean
        cases: 3
        decimals: 2
        sql: >
          select clock_period from ours
          where params['bind-registers.registers'] is null and params['bind-registers.solver'] != 'exact'
    comparable: roughly
    note: |
      HAL, AR and EWF are public, of the paper's seven graphs, and the delays are its own. So are the units, but
      for a fourth multiplier without which AR misses its eight steps. Its program reaches the bound on all three,
      so `best` can only tie. Our schedules need fewer registers than its 4, 8 and 11, so the first two rows leave
      us some to spare.

  huang-power-gating:
    authors: Huang, Cheng and Tzeng (2009)
    title: Simultaneous clock skew scheduling and power-gated module selection for standby leakage minimization
    method: "[`select-modules`](data-path-methods.md#select-modules)"
    algorithm: {label: "`exact`", where: "params['select-modules.solver'] = 'exact'"}
    best: {label: "`best`", where: "experiment in ('hal', 'ar', 'ewf') and params['select-modules.solver'] = 'best'"}
    figures:
      - title: standby leakage, nA
        source: Table 6
        published: [1.273, 2.927, 1.285]
        total: sum
        cases: 3
        decimals: 3
        sql: select metrics['select-modules.leakage'] from ours
      - title: that of the two-step baseline, nA
        source: Table 6
        published: [1.682, 3.336, 1.694]
        total: sum
        cases: 3
        decimals: 3
        sql: select metrics['select-modules.two_step_leakage'] from ours
    comparable: no
    note: |
      HAL, AR and EWF are public, of the paper's nine graphs, and the modules, unit counts, register counts and
      period are its own. Both programs are exact, and our designs meet its constraints, so our lower leakage is
      no gain of the algorithm. The whole gap is in the multipliers, which both baselines leave at their fastest.
      The paper's totals imply that just one shrinks, by one size. All of ours shrink: every size has the same
      spread of delays, and the skews grow to suit. On the public HAL, every binding that meets the period lets
      both of its multipliers shrink. So the paper's data paths, which it does not give, seem to have constraints that ours lack.

  huang-anti-aging:
    authors: Huang, Cheng and Pan (2009)
    title: Synthesis of anti-aging gated clock designs
    method: "[`gate-clock`](data-path-methods.md#gate-clock)"
    algorithm: {label: "`exact`", where: "params['gate-clock.solver'] = 'exact'"}
    best: {label: "`best`", where: "experiment != 'example' and params['gate-clock.solver'] = 'best'"}
    figures:
      - title: aging skew over that of a tree for power alone
        source: Table 4, Method-C
        published: [7.96/9.69, 31.62/41.03]
        total: mean
        cases: 2
        decimals: 2
        sql: >
          select o.metrics['gate-clock.aging_skew'] / b.metrics['gate-clock.baseline_aging_skew']
          from ours o join ours b using (circuit)
          where o.params['gate-clock.objective'] = 'skew' and o.params['gate-clock.binding'] = 'free'
          and b.params['gate-clock.objective'] = 'skew' and b.params['gate-clock.binding'] = 'balanced'
      - title: the same with the binding fixed
        source: Table 4, Method-B
        published: [8.31/9.69, 36.11/41.03]
        total: mean
        cases: 2
        decimals: 2
        sql: >
          select metrics['gate-clock.aging_skew'] / metrics['gate-clock.baseline_aging_skew'] from ours
          where params['gate-clock.objective'] = 'skew' and params['gate-clock.binding'] = 'balanced'
      - title: clock power at no aging skew, binding free over fixed
        source: Table 6
        published: [2.563/2.567, 2.042/2.775]
        total: mean
        cases: 2
        decimals: 2
        sql: >
          select o.metrics['gate-clock.clock_power'] / b.metrics['gate-clock.clock_power']
          from ours o join ours b using (circuit)
          where o.params['gate-clock.objective'] = 'power' and o.params['gate-clock.binding'] = 'free'
          and b.params['gate-clock.objective'] = 'power' and b.params['gate-clock.binding'] = 'balanced'
    comparable: no
    note: |
      HAL and EF are public, of the paper's six graphs. It measures its gates' aging and power in a real process, and we
      have the round figures of its worked example, without its comparator. Its programs are exact, so `best` can only tie with ours.

  inoue-clock-latency:
    authors: Inoue and Kaneko
    title: MILP-based scheduling for clock latency minimization in high-level synthesis
    method: "[`cut-latency`](data-path-methods.md#cut-latency)"
    algorithm: {label: "`best`", where: "params['cut-latency.objective'] = 'sum'"}
    figures:
      - title: sum of latencies over list scheduling's, on EWF
        source: Table 1
        published: [8.8/10.5, 11.0/13.0, 8.0/11.0]
        total: mean
        cases: 3
        decimals: 2
        sql: >
          select metrics['cut-latency.sum_latency'] / metrics['cut-latency.list_sum_latency']
          from ours where experiment = 'latencies'
      - title: the same over all graphs
        source: Table 1
        published: 43.6/117.1   # the sums of its nine rows
        total: sum
        cases: 12
        decimals: 2
        sql: >
          select metrics['cut-latency.sum_latency'] / sum(metrics['cut-latency.list_sum_latency']) over ()
          from ours where experiment = 'graphs'
    comparable: roughly
    note: |
      The paper's program is exact, and `best` solves the same. The delays and unit counts are its own, but its EWF has 42
      operations and the public one 34. We lose: with our bindings, list scheduling is already proven optimal there. The
      second row sets its three graphs against the twelve of `suite:dfg`.

  obata-control-skew:
    authors: Obata and Kaneko (2008)
    title: Concurrent skew and control step assignments in RT-level datapath synthesis
    method: "[`cut-steps`](data-path-methods.md#cut-steps)"
    algorithm: {label: "`heuristic`", where: "experiment = 'steps' and params['cut-steps.solver'] = 'heuristic'"}
    best: {label: "`best`", where: "experiment = 'steps' and params['cut-steps.solver'] = 'best'"}
    figures:
      - title: control steps over zero skew
        source: Table I
        published: [33/38, 18/22, 11/14, 31/33, 17/19, 9/11, 50/55, 27/31, 15/19, 46/50, 25/29, 14/17,
          57/66, 33/38, 16/23, 58/67, 31/38, 18/22]
        total: mean
        cases: 18
        decimals: 2
        sql: select metrics['cut-steps.steps'] / metrics['cut-steps.zero_skew_steps'] from ours
      - title: cases proven optimal
        total: sum
        cases: 18
        decimals: 0
        sql: select int(optimal) from ours
    comparable: no
    note: |
      Both have a wave, a lattice and an elliptic filter, each with two sets of units at three periods. The paper changes
      its filters and draws each multiplexer's delays at random, and ours are all alike. We gain less.

  inoue-ordered-clocking:
    authors: Inoue, Kaneko and Iwagaki
    title: Delay variability-aware datapath synthesis based on safe clocking for setup and hold timing constraints
    method: "[`bind-robust`](data-path-methods.md#bind-robust)"
    algorithm: {label: "`exact`", where: "params['bind-robust.solver'] = 'exact'"}
    best: {label: "`best`", where: "experiment != 'operands' and params['bind-robust.solver'] = 'best'"}
    figures:
      - title: registers over left edge's
        source: Table 1
        published: [17/10, 18/10, 19/11, 17/12, 14/11, 17/11]
        total: mean
        cases: 6
        decimals: 2
        sql: select registers / metrics['bind-robust.left_edge_registers'] from ours
      - title: registers
        source: Table 1
        published: [17, 18, 19, 17, 14, 17]
        total: sum
        cases: 6
        decimals: 0
        sql: select registers from ours
      - title: cases proven optimal
        source: Table 1
        published: 3
        total: sum
        cases: 6
        decimals: 0
        sql: select int(optimal) from ours
    comparable: roughly
    note: |
      EWF and FDCT are public, of the paper's three graphs, and each has its three sets of units. The paper times
      two operands for each operation, while the public EWF has no edges for inputs and constants, and our
      schedules of FDCT are longer. So our lower count is no gain of the algorithm, and our ratio is worse. Our
      effort is 3, where its solver had up to 10,000 s.

  inoue-structural-robustness:
    authors: Inoue, Kaneko and Iwagaki (2006)
    title: A basic study on datapath synthesis considering delay variation
    method: "[`bind-robust`](data-path-methods.md#bind-robust)"
    algorithm: {label: "`structural`", where: "params['units'] is null"}
    figures:
      - title: registers over left edge's
        total: mean
        cases: 17
        decimals: 2
        sql: select registers / metrics['bind-robust.left_edge_registers'] from ours where params['bind-robust.type'] = '2'
      - title: the same for type 1
        total: mean
        cases: 17
        decimals: 2
        sql: select registers / metrics['bind-robust.left_edge_registers'] from ours where params['bind-robust.type'] = '1'
    comparable: no
    note: |
      The paper has proofs and no experiment, and its algorithm is exact on an acyclic graph. Our graphs are the twelve of
      `suite:dfg` and our own five.
