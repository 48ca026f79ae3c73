// Each figure over the runs of the sweep, against the baseline.

const largestChange = ({ratios}) => greatest(ratios.map(ratio => isNumber(ratio) ? Math.abs(ratio - 1) : 0));

function trendChart(host, runs, base, {figure, ratios, cases}) {
  plot(host, {
    title: figure + (run.higherIsBetter.includes(figure) ? ' (higher is better)' : ''), height: 200,
    tooltip: ([{dataIndex}]) => tip(runs[dataIndex].name, [
      ['started', runs[dataIndex].started], ['tags', runs[dataIndex].tags.join(', ')],
      ['against the baseline', isNumber(ratios[dataIndex]) ? signed(ratios[dataIndex] - 1) : 'nothing in common'],
      ['circuits and settings', `${grouped(cases[dataIndex])} of ${grouped(cases[base])}`]]),
    option: width => ({
      tooltip: {trigger: 'axis'},
      xAxis: categoryAxis(runs.map(({name}) => name), {room: width - 70, letters: 16, axisLine: {onZero: false, lineStyle: {color: RULE}}}),
      yAxis: valueAxis(signed, {scale: false, splitNumber: 4}),
      series: [{
        type: 'line', showAllSymbol: true,
        markLine: {silent: true, symbol: 'none', label: {show: false}, lineStyle: {color: MUTED}, data: [{yAxis: 0}]},
        data: ratios.map((ratio, place) => ({
          value: isNumber(ratio) ? ratio - 1 : '-',
          symbol: cases[place] < cases[base] ? 'emptyCircle' : place === base ? 'diamond' : 'circle',
          symbolSize: place === base || runs[place].name === run.name ? 11 : 7,
          itemStyle: {color: runs[place].name === run.name ? colour(1) : place === base ? INK : colour(0)},
        })),
      }],
    }),
  });
}

widgets.trends = (host, {runs, base, omitted, series, more}) => {
  const view = el('div');
  const current = runs.findIndex(({name}) => name === run.name);
  const redraw = () => {
    const own = series.filter(({experiment}) => experiment === which.value);
    const moving = own.filter(one => largestChange(one) > 0 || one.cases[current] < one.cases[base]);
    const still = own.filter(one => !moving.includes(one)).map(({figure}) => figure);
    const charts = moving.map(() => el('div'));
    fill(view, el('div.multiples', charts), still.length > 0 && el('p.finding', `Unchanged from the baseline: ${still.join(', ')}.`));
    moving.forEach((one, index) => trendChart(charts[index], runs, base, one));
  };
  const which = picker('Experiment', redraw).offer(distinct(series.map(({experiment}) => experiment)), place => run.experiments[place].name);
  const moved = one => one.figure === 'runtime_ms' ? 0 : largestChange(one);
  which.value = series.reduce((a, b) => moved(b) > moved(a) ? b : a).experiment;
  fill(host,
    el('div.pickers', which.node,
      legend([{name: 'baseline', colour: INK, shape: 'diamond'}, {name: 'this run', colour: colour(1), shape: 'dot'}])),
    view,
    caption('A point is the geometric mean of a run’s figure over the baseline’s, on the circuits and settings where both are ok and above zero. ' +
      'It is hollow if the run lacks some of the baseline’s. Run times have the rules’ floor added.'),
    (omitted > 0 || more) && partOnly(
      [omitted > 0 && `The sweep’s ${counted(omitted, 'oldest run')} ${omitted > 1 ? 'are' : 'is'} left out. `,
        more && 'There was no room for the last experiments. ', 'For every run:'],
      sqlCommand("select run, started, experiment, count(*) as ok, exp(avg(ln(try_divide(clock_period, zero_skew_period)))) as period_ratio from trials join (select run, started from runs) using (run) where status = 'ok' group by all order by started")));
  redraw();
};
