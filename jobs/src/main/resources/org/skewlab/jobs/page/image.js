// Draws a chart as an SVG image, for ChartImages.java. It runs in Rhino, which has no page and
// knows only part of modern JavaScript.

const WIDTH = 860;
const LEGEND_WIDTH = 250;
const MOST_KEYS = 16;
const MOST_ROWS_OF_BARS = 40;
const MUTED = '#5b6676';

// An image is drawn at once, so nothing that ECharts puts off is needed.
function setTimeout() {}
function clearTimeout() {}

// ECharts copies text into SVG unescaped, and reads braces as templates. These characters pass
// through it as stand-ins from the private use area, and come out as references.
const disguised = text => text.replace(/[<>&"'{}]/g, special => String.fromCharCode(0xE000 + special.charCodeAt(0)));
const revealed = svg => svg.replace(/[\uE022-\uE07D]/g, standIn => '&#' + (standIn.charCodeAt(0) - 0xE000) + ';');

const isNumber = value => typeof value === 'number';
const nameOf = value => typeof value === 'string' ? value : JSON.stringify(value);
const rounded = number => String(Math.abs(number) >= 1000 ? Math.round(number) : Number(number.toPrecision(4)));

function label(text, most) {
  const letters = Array.from(text.replace(/[\x00-\x20\x7f-\x9f\uE022-\uE07D\uFFFE\uFFFF]+/g, ' '));
  const tail = Math.floor(most / 3);
  return disguised((letters.length <= most ? letters : letters.slice(0, most - 1 - tail).concat('…', letters.slice(-tail))).join(''));
}

/** A column's distinct values in order of appearance, and each row's place among them. */
function categories(data, column) {
  const at = data.columns.indexOf(column);
  const places = new Map();
  const names = [];
  data.rows.forEach(row => {
    if (places.has(nameOf(row[at]))) return;
    places.set(nameOf(row[at]), names.length);
    names.push(isNumber(row[at]) ? rounded(row[at]) : nameOf(row[at]));
  });
  return {names: names, place: row => places.get(nameOf(row[at]))};
}

/** Series of points [x, y], where x is whatever position gives for the row. */
function seriesOf(chart, position) {
  const groups = chart.by ? categories(chart.data, chart.by) : {names: [''], place: () => 0};
  const series = [];
  groups.names.forEach(group => chart.y.forEach(column => series.push({
    name: !chart.by ? column : chart.y.length > 1 ? group + ': ' + column : group, points: [],
  })));
  chart.data.rows.forEach(row => chart.y.forEach((column, index) => {
    const point = [position(row), row[chart.data.columns.indexOf(column)]];
    if (point.every(isNumber)) series[groups.place(row) * chart.y.length + index].points.push(point);
  }));
  return series.filter(one => one.points.length);
}

const valueAxis = scale => ({type: 'value', scale: scale, axisLabel: {hideOverlap: true, formatter: tick => String(Number(tick.toPrecision(10)))}});

function categoryAxis(names, upright) {
  const crowded = !upright && names.some(name => 7 * (name.length + 1) * names.length > WIDTH - LEGEND_WIDTH - 80);
  return {
    type: 'category', data: names.map((name, index) => String(index)), inverse: upright, axisTick: {show: false},
    axisLabel: {
      rotate: crowded ? 40 : 0, interval: names.length <= MOST_ROWS_OF_BARS ? 0 : Math.floor(names.length / 20),
      formatter: index => label(names[index], upright ? 48 : 24),
    },
  };
}

// Each kind gives its axes, ECharts' series, and the names for the legend.

function bars(chart) {
  const xs = categories(chart.data, chart.x);
  const series = seriesOf(chart, xs.place);
  const flat = xs.names.length <= MOST_ROWS_OF_BARS && xs.names.length * series.length <= 3 * MOST_ROWS_OF_BARS;
  return {
    flat: flat, height: flat ? 40 + xs.names.length * (12 + 11 * series.length) : 0, keys: series,
    xAxis: flat ? valueAxis(false) : categoryAxis(xs.names, false),
    yAxis: flat ? categoryAxis(xs.names, true) : valueAxis(false),
    series: series.map(one => ({type: 'bar', barGap: '12%', data: one.points.map(point => flat ? point.reverse() : point)})),
  };
}

function points(chart) {
  const at = chart.data.columns.indexOf(chart.x);
  const scale = chart.data.rows.every(row => row[at] === null || isNumber(row[at]));
  const xs = categories(chart.data, chart.x);
  const series = seriesOf(chart, scale ? row => row[at] : xs.place);
  return {
    keys: series, xAxis: scale ? valueAxis(true) : categoryAxis(xs.names, false), yAxis: valueAxis(true),
    series: series.map(one => ({
      type: chart.kind.toLowerCase(), symbol: 'circle', showAllSymbol: true, symbolSize: one.points.length > 200 ? 4 : 8,
      data: one.points.sort((a, b) => a[0] - b[0]),
    })),
  };
}

function boxes(chart) {
  const xs = categories(chart.data, chart.x);
  const series = seriesOf(chart, xs.place);
  const five = values => [0, 0.25, 0.5, 0.75, 1].map(share => values.length ? echarts.number.quantile(values, share) : '-');
  return {
    keys: series, xAxis: categoryAxis(xs.names, false), yAxis: valueAxis(true),
    series: series.map(one => {
      const values = xs.names.map(() => []);
      one.points.forEach(point => values[point[0]].push(point[1]));
      return {type: 'boxplot', itemStyle: {borderWidth: 1.5}, data: values.map(own => five(echarts.number.asc(own)))};
    }),
  };
}

function heatMap(chart) {
  const xs = categories(chart.data, chart.x);
  const ys = categories(chart.data, chart.y[0]);
  const at = chart.data.columns.indexOf(chart.by);
  const cells = chart.data.rows.filter(row => isNumber(row[at])).map(row => [xs.place(row), ys.place(row), row[at]]);
  const values = echarts.number.asc(cells.map(cell => cell[2]));
  const low = values.length ? values[0] : 0;
  const high = values.length ? values[values.length - 1] : 0;
  return {
    keys: [], height: Math.min(600, 130 + 34 * ys.names.length),
    xAxis: categoryAxis(xs.names, false), yAxis: categoryAxis(ys.names, true),
    visualMap: {
      min: low, max: high > low ? high : low + 1, orient: 'horizontal', right: 20, top: 26, itemWidth: 10, itemHeight: 100,
      text: [rounded(high), label(chart.by, 30) + ':  ' + rounded(low)], inRange: {color: ['#f2f7fd', '#5b97dc']},
    },
    series: !cells.length ? [] : [{
      type: 'heatmap', data: cells, itemStyle: {borderColor: '#fff', borderWidth: 1},
      label: {show: xs.names.length <= 12 && ys.names.length <= 30, color: '#1c2430', formatter: cell => rounded(cell.value[2])},
    }],
  };
}

function draw(json) {
  const chart = JSON.parse(json);
  const parts = {BAR: bars, LINE: points, SCATTER: points, BOX: boxes, HEATMAP: heatMap}[chart.kind](chart);
  const keys = parts.keys.length > 1 || chart.by ? parts.keys.slice(0, MOST_KEYS) : [];
  const axes = parts.flat ? [chart.y.join(', '), chart.x] : [chart.x, chart.y.join(', ')];
  const remark = !parts.series.length ? 'no row has a number to draw'
    : parts.keys.length > MOST_KEYS ? 'the key lists ' + MOST_KEYS + ' of ' + parts.keys.length + ' series' : '';
  const caption = (text, place) => Object.assign({text: label(text, 100), textStyle: {color: MUTED, fontSize: 12, fontWeight: 'normal'}}, place);
  const height = Math.max(60 + (parts.height || 340), 70 + 21 * keys.length);
  const image = echarts.init(null, null, {renderer: 'svg', ssr: true, width: WIDTH, height: height});
  image.setOption({
    animation: false, backgroundColor: '#fff',
    // Without a page, ECharts takes letters to be as wide as Arial's.
    textStyle: {fontFamily: 'Arial, Helvetica, sans-serif'},
    title: [
      {text: label(chart.title, 100), textStyle: {fontSize: 15, color: '#1c2430'}},
      caption(axes[1], {top: 28}), caption(axes[0], {bottom: 0, left: 'center'}), caption(remark, {top: 28, right: 0}),
    ],
    legend: {
      show: keys.length > 0, data: keys.map((key, index) => String(index)), formatter: index => label(keys[index].name, 36),
      orient: 'vertical', left: WIDTH - LEGEND_WIDTH, top: 54, itemGap: 8, itemWidth: 14, itemHeight: 10,
    },
    grid: {left: 20, right: keys.length ? LEGEND_WIDTH + 20 : 28, top: 62, bottom: 30, containLabel: true},
    xAxis: parts.xAxis, yAxis: parts.yAxis, visualMap: parts.visualMap,
    series: parts.series.map((one, index) => Object.assign({name: String(index), progressive: 0, silent: true}, one)),
  });
  const svg = image.renderToSVGString();
  image.dispose();
  return revealed(svg);
}
