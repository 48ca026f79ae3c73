// How far each figure moves when only the seed changes.

const MOST_BOXES = 12;

function spreadChart(host, series, title) {
  const boxes = series.widest.slice(0, MOST_BOXES);
  // Circuits differ in size, so each box is drawn around its own median.
  const relative = boxes.every(({five}) => five[2] !== 0);
  plot(host, {
    height: 44 + 30 * boxes.length,
    xTitle: relative ? `${title}, against the median of its seeds` : title,
    tooltip: ({dataIndex}) => {
      const {circuit, setting, seeds, five} = boxes[dataIndex];
      return tip(circuit, [['setting', setting], ['seeds', seeds], ...FIVE_NAMES.map((name, index) => [name, five[index]])]);
    },
    option: width => ({
      xAxis: valueAxis(relative ? signed : show, {splitNumber: width < 500 ? 3 : 5}),
      yAxis: categoryAxis(boxes.map(box => `${box.circuit} ${width < 600 ? box.setting.replace(/\S+?=/g, '') : briefly(box.setting)}`), {inverse: true, letters: width < 600 ? 20 : 52}),
      series: [{
        type: 'boxplot', itemStyle: boxStyle(0), boxWidth: [8, 16],
        data: boxes.map(({five}) => five.map(value => relative ? (value - five[2]) / Math.abs(five[2]) : value)),
      }],
    }),
  });
}

function drawSpread(host, series) {
  const experiment = run.experiments[series.experiment];
  const settings = `${counted(series.settings, 'pair')} of circuit and setting`;
  if (!series.varying) {
    fill(host, el('p.finding', `Every seed gives the same ${series.figure}, on ${settings}.`));
    return;
  }
  const chart = el('div');
  const value = sqlFigure(series.figure);
  fill(host,
    el('p.finding', `Between seeds, ${series.figure} spans `, el('b', percent(series.meanWidth)),
      ` on average, over ${settings}.`,
      series.varying < series.settings && ` On ${grouped(series.settings - series.varying)} of them all seeds agree.`),
    chart,
    caption('A box spans the middle half of the seeds, and its whiskers all of them. ',
      series.widest.length > MOST_BOXES && `The chart has the ${MOST_BOXES} widest, and the table ${series.widest.length < series.varying ? 'more' : 'the rest'}.`),
    el('details', el('summary', 'The spreads in figures'),
      tableOf(['circuit', 'setting', 'seeds', 'least', 'median', 'greatest', 'span%'],
        series.widest.map(({circuit, setting, seeds, five, width}) => [circuit, setting, seeds, five[0], five[2], five[4], 100 * width]),
        {cells: new Map([['span%', span => percent(span / 100)]]), pageSize: 10, file: 'spreads.csv'})),
    series.widest.length < series.varying && partOnly(
      `Only the ${series.widest.length} widest of ${counted(series.varying, 'spread')} are listed. To list them all:`,
      sqlCommand(`select circuit, to_json(params) as params, count(*) as seeds, min(${value}) as least, median(${value}) as median, max(${value}) as greatest from trials where ${sqlScope(experiment)} and status = 'ok' group by all`)));
  if (series.widest.length) spreadChart(chart, series, series.figure);
}

widgets.seeds = (host, all) => {
  const view = el('div');
  const redraw = () => drawSpread(view, figure.value);
  const telling = series => series.varying > 0 && series.figure !== 'runtime_ms';
  const offer = () => {
    const own = all.filter(series => series.experiment === which.value);
    figure.offer(own, series => series.figure);
    if (!telling(figure.value)) figure.value = own.find(telling) ?? own[0];
    redraw();
  };
  const figure = picker('Figure', redraw);
  const which = picker('Experiment', offer).offer(distinct(all.map(series => series.experiment)), place => run.experiments[place].name);
  which.value = (all.find(telling) ?? all[0]).experiment;
  host.append(el('div.pickers', which.node, figure.node), view);
  offer();
};
