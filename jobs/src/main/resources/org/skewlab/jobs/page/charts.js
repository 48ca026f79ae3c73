// Draws a chart from its plain description; Chart.java says what the parts mean.

const MOST_ROWS_OF_BARS = 60;

/** The chart's series, each with points {x, y, row}. Rows without a number are left out. */
function seriesOf({x, y, by, data: {columns, rows}}) {
  const [xAt, byAt] = [x, by].map(name => columns.indexOf(name));
  return [...groupBy(rows, row => byAt < 0 ? '' : show(row[byAt] ?? 'null'))].flatMap(([group, members]) =>
    y.map(name => ({
      name: byAt < 0 ? name : y.length > 1 ? `${group}: ${name}` : group,
      points: members.map(row => ({x: row[xAt], y: row[columns.indexOf(name)], row})).filter(point => isNumber(point.y)),
    }))).filter(series => series.points.length);
}

const categoriesOf = ({data}, name) => distinct(data.rows.map(row => show(row[data.columns.indexOf(name)] ?? 'null')));

/** The parts that bars, lines, points and boxes have in common. */
function frame(spec, series) {
  const names = categoriesOf(spec, spec.x);
  const places = new Map(names.map((name, index) => [name, index]));
  return {
    names,
    place: point => places.get(show(point.x ?? 'null')),
    common: {
      title: spec.title, xTitle: spec.x, yTitle: spec.y.join(', '),
      keys: series.length > 1 || spec.by ? series.map(({name}, index) => ({name, colour: colour(index), series: index})) : [],
      tooltip: ({seriesIndex, dataIndex}) => {
        const {row} = series[seriesIndex].points[dataIndex];
        return tip('', spec.data.columns.slice(0, 16).map((name, index) => [name, row[index]]));
      },
    },
  };
}

/** Bars lie flat when they have names to read, and few enough to list. */
function barChart(host, spec, series) {
  const {names, place, common} = frame(spec, series);
  const flat = names.length <= MOST_ROWS_OF_BARS && names.length * series.length <= 3 * MOST_ROWS_OF_BARS &&
    names.some(name => quantity(name).amount == null);
  const values = valueAxis(show, {scale: false});
  plot(host, {
    ...common,
    ...flat && {xTitle: common.yTitle, yTitle: common.xTitle, height: 44 + names.length * (14 + 12 * series.length)},
    option: width => ({
      xAxis: flat ? values : categoryAxis(names, {room: width - 70}),
      yAxis: flat ? categoryAxis(names, {inverse: true, letters: width < 500 ? 14 : 32}) : values,
      series: series.map(({points}) => ({
        type: 'bar', barMaxWidth: 44, barGap: '12%',
        data: points.map(point => flat ? [point.y, place(point)] : [place(point), point.y]),
      })),
    }),
  });
}

function pointChart(host, spec, series, type) {
  const {names, place, common} = frame(spec, series);
  const scale = series.every(({points}) => points.every(point => point.x == null || isNumber(point.x)));
  if (scale) {
    series.forEach(one => { one.points = one.points.filter(point => point.x != null); });
  }
  const position = scale ? point => point.x : place;
  series.forEach(({points}) => points.sort((a, b) => position(a) - position(b)));
  plot(host, {
    ...common,
    option: width => ({
      xAxis: scale ? valueAxis() : categoryAxis(names, {room: width - 70, letters: 20}),
      yAxis: valueAxis(),
      series: series.map(({points}) => ({
        type, symbol: 'circle', showAllSymbol: true,
        symbolSize: points.length > 200 ? 4 : type === 'line' ? 7 : 9,
        data: points.map(point => [position(point), point.y]),
      })),
    }),
  });
}

/** The least value, the quartiles by linear interpolation, and the greatest. */
function fiveNumbers(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return [0, 0.25, 0.5, 0.75, 1].map(share => {
    const at = share * (sorted.length - 1);
    return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
  });
}

const FIVE_NAMES = ['least', 'lower quartile', 'median', 'upper quartile', 'greatest'];

const boxStyle = index => ({color: colour(index) + '33', borderColor: colour(index), borderWidth: 1.5});

function boxChart(host, spec, series) {
  const {names, place, common} = frame(spec, series);
  const boxes = series.map(({points}) => [...groupBy(points, place)]
    .map(([at, members]) => ({at, count: members.length, five: fiveNumbers(members.map(point => point.y))})));
  plot(host, {
    ...common,
    tooltip: ({seriesIndex, dataIndex}) => {
      const box = boxes[seriesIndex].find(({at}) => at === dataIndex);
      return box && tip(`${names[box.at]}: ${series[seriesIndex].name}`,
        [['rows', box.count], ...FIVE_NAMES.map((name, index) => [name, box.five[index]])]);
    },
    option: width => ({
      xAxis: categoryAxis(names, {room: width - 70}),
      yAxis: valueAxis(),
      series: boxes.map((own, index) => ({
        type: 'boxplot', itemStyle: boxStyle(index),
        data: names.map((name, at) => own.find(box => box.at === at)?.five ?? Array(5).fill('-')),
      })),
    }),
  });
}

function heatMap(host, spec) {
  const {columns, rows} = spec.data;
  const [xs, ys] = [spec.x, spec.y[0]].map(name => categoriesOf(spec, name));
  const at = (row, name) => row[columns.indexOf(name)];
  drawHeatMap(host, {
    title: spec.title, xTitle: spec.x, yTitle: spec.y[0], valueTitle: spec.by, xs, ys,
    cells: rows.map(row => ({
      x: xs.indexOf(show(at(row, spec.x) ?? 'null')), y: ys.indexOf(show(at(row, spec.y[0]) ?? 'null')), value: at(row, spec.by), row,
    })),
    describe: ({row}) => columns.map((name, index) => [name, row[index]]),
  });
}

function drawChart(host, spec) {
  const series = seriesOf(spec.kind === 'HEATMAP' ? {...spec, y: [spec.by], by: null} : spec);
  if (!series.length) fill(host, el('p.note', `${spec.title || 'This chart'}: no row has a number to draw.`));
  else if (spec.kind === 'HEATMAP') heatMap(host, spec);
  else if (spec.kind === 'BAR') barChart(host, spec, series);
  else if (spec.kind === 'BOX') boxChart(host, spec, series);
  else pointChart(host, spec, series, spec.kind.toLowerCase());
}

widgets.chart = drawChart;
