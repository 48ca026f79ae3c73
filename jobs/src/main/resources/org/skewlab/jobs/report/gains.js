// Each circuit's period gain, against the gain that its lower bound allows.

const MOST_NAMED_BARS = 32;
const BOUND_COLOUR = '#cfdcf2';

function gainChart(host, group, circuits) {
  const named = circuits.length <= MOST_NAMED_BARS;
  const point = (place, gain) => named ? [gain, place] : [place, gain];
  const values = valueAxis(gain => percent(gain / 100), {scale: false, min: ({min}) => min < 0 ? null : 0});
  const bars = (key, extra) => ({
    type: 'bar', barGap: '-100%', barCategoryGap: named ? '34%' : circuits.length > 200 ? '0%' : '15%',
    data: circuits.map((circuit, place) => point(place, circuit[key] ?? '-')), ...extra,
  });
  const names = circuits.map(({circuit}) => circuit);
  const step = width => (width - 70) / circuits.length;
  const gainTitle = 'period gain over zero skew';
  plot(host, {
    xTitle: named ? gainTitle : 'circuits, from the largest gain to the smallest', yTitle: named ? '' : gainTitle,
    height: named ? 40 + circuits.length * (circuits.length > 12 ? 24 : 34) : 340,
    keys: [{name: 'best trial', colour: colour(0)}, {name: 'left to the lower bound', colour: BOUND_COLOUR},
      {name: 'lower bound', colour: INK, shape: named ? 'tick' : 'dash'}],
    tooltip: ([{dataIndex}]) => {
      const best = circuits[dataIndex];
      return tip(best.circuit, [
        ['gain', gainText(best.gain)], ['gain at the lower bound', gainText(best.possible)],
        [`period (${group.timeUnit})`, best.period], ['lower bound', best.bound], ['zero-skew period', best.zeroSkew],
        ['experiment', best.experiment], ['setting', best.setting]]);
    },
    option: width => ({
      tooltip: {trigger: 'axis', axisPointer: {type: 'shadow', axis: named ? 'y' : 'x'}},
      xAxis: named ? values : categoryAxis(names, step(width) >= 18 ? {room: width - 70, letters: 16} : {axisLabel: {show: false}}),
      yAxis: !named ? values : [
        categoryAxis(names, {inverse: true, letters: width < 500 ? 14 : 32}),
        categoryAxis(circuits.map(({gain}) => gainText(gain)), {inverse: true, axisLine: {show: false}, axisPointer: {show: false}}),
      ],
      series: [
        bars('possible', {color: BOUND_COLOUR}),
        bars('gain', {color: colour(0)}),
        {...bars('possible'), type: 'scatter', color: INK, symbol: 'rect', symbolSize: named ? [2.5, 22] : [Math.max(1.5, 0.85 * step(width)), 1.5], itemStyle: {opacity: 1}},
      ],
    }),
  });
}

function drawGains(host, group) {
  const experiment = run.experiments[group.experiment];
  const circuits = group.best.map(best => ({
    ...best, gain: gainOf(best.period / best.zeroSkew), possible: best.bound == null ? null : gainOf(best.bound / best.zeroSkew),
  }));
  const {atBound, pastBound, periodSet, placed, zero} = group.kinds;
  const chart = el('div');
  fill(host,
    el('p.finding',
      `${group.circuits > 1 ? 'Mean gain' : 'Gain'} `, el('b', gainText(gainOf(group.ratio))),
      group.boundRatio != null && [pastBound ? ', and at the lower bound ' : ', where the lower bound allows ', el('b', gainText(gainOf(group.boundRatio)))],
      `. At the bound: ${grouped(atBound)} of ${counted(group.circuits, 'circuit')}.`,
      pastBound > 0 && ` Below it: ${grouped(pastBound)}.`),
    chart,
    circuits.length < group.circuits && partOnly(
      `Only ${grouped(circuits.length)} of the ${grouped(group.circuits)} circuits are shown, evenly spaced from the largest gain to the smallest. The means cover them all. To list them all:`,
      sqlCommand(experiment
        ? `select circuit, params['delay_model'] as delay_model, time_unit, min(clock_period) as clock_period, min_by(zero_skew_period, clock_period) as zero_skew_period from trials where ${sqlScope(experiment)} and status = 'ok' group by all`
        : `select circuit, delay_model, clock_period, zero_skew_period, period_lower_bound, trial_id from builtin.best_trials where ${sqlScope()} order by period_ratio`)),
    caption('A bar is the circuit’s trial of shortest period. The zero-skew period and the lower bound are those of the circuit as that trial read it. ',
      pastBound > 0 && 'A flow that changes the circuit can go below that bound. ',
      placed > 0 && `The period of ${counted(placed, 'circuit')} is timed with the wires of a new placement, unlike those two. `,
      periodSet > 0 && `The period of ${counted(periodSet, 'circuit')} was set by a parameter, so that gain was chosen, not found. `,
      zero > 0 && zero < group.circuits && `The mean leaves out ${counted(zero, 'circuit')} with a period of zero.`),
    el('details', {open: circuits.length > MOST_NAMED_BARS && ''}, el('summary', 'The best trial of each circuit'),
      tableOf(['circuit', 'gain%', 'clock_period', 'period_lower_bound', 'zero_skew_period', 'experiment', 'setting', 'trial_id'],
        circuits.map(best => [best.circuit, best.gain, best.period, best.bound, best.zeroSkew, best.experiment, best.setting, best.trialId]),
        {...replayable([['gain%', gainText]]), pageSize: 10, file: 'best-trials.csv'})));
  if (circuits.length) gainChart(chart, group, circuits);
}

widgets.gains = (host, groups) => {
  const view = el('div');
  const redraw = () => drawGains(view, delays.value);
  const rescope = () => {
    delays.offer(groups.filter(group => group.experiment === scope.value), delaysTitle);
    redraw();
  };
  const delays = picker('Delays', redraw);
  const scope = picker('Experiment', rescope).offer(distinct(groups.map(group => group.experiment)),
    place => run.experiments[place]?.name ?? '(best of all)');
  host.append(el('div.pickers', groups.some(group => group.experiment >= 0) && scope.node, delays.node), view);
  rescope();
};
