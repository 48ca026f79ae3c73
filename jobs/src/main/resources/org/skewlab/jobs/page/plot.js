// What all charts share: colours, axes, legends and tooltips, over ECharts.
//
// ECharts reads names as keys, templates and HTML. So it only ever gets indices: a formatter turns
// them into plain labels, and legends and tooltips are elements of our own.

const COLOURS = ['#2563c9', '#e8830c', '#15967d', '#c2417f', '#7a55c7', '#4aa8dc', '#a08400', '#8a5a44', '#5f6b7a', '#74b53c'];
const INK = '#1c2430';
const MUTED = '#5b6676';
const RULE = '#e6e9ef';
const LETTER_WIDTH = 7;

const colour = index => COLOURS[index % COLOURS.length];

function valueAxis(format = show, extra = {}) {
  return {
    type: 'value', scale: true, axisLine: {show: false}, axisTick: {show: false},
    splitLine: {lineStyle: {color: RULE}},
    axisLabel: {color: MUTED, hideOverlap: true, formatter: value => format(value)},
    ...extra,
  };
}

/** An axis of names. Given the room that it has, a horizontal one slants names that would touch. */
function categoryAxis(names, {room, letters = 26, ...extra} = {}) {
  const labels = names.map(name => shorten(name == null ? 'null' : show(name), letters));
  const crowded = room && (greatest(labels.map(label => label.length)) + 1) * LETTER_WIDTH > room / names.length;
  const all = room ? room / names.length >= 18 : names.length <= 60;
  return {
    type: 'category', data: names.map((name, index) => String(index)),
    axisTick: {show: false}, axisLine: {lineStyle: {color: '#c3c9d4'}},
    axisLabel: {color: INK, rotate: crowded ? 40 : 0, interval: all ? 0 : 'auto', formatter: index => labels[index]},
    ...extra,
  };
}

/** A tooltip's content: a title, and [name, value] pairs. */
function tip(title, pairs) {
  return el('div.tip', title && el('strong', shorten(title, 120)),
    pairs.filter(([, value]) => value != null && value !== '')
      .map(([name, value]) => el('div', el('span', shorten(name, 60)), el('b', shorten(show(value), 120)))));
}

/** Keys of {name, colour, shape, before}. One with a series hides and shows it when clicked. */
function legend(keys, chart) {
  return el('div.legend', keys.map(key => {
    const swatch = el('i.' + (key.shape ?? 'square'));
    swatch.style.background = key.colour;
    if (key.series == null) return el('span', key.before && el('span.before', shorten(key.before, 80)), swatch, shorten(key.name, 60));
    const button = el('button', {type: 'button', title: key.name}, swatch, shorten(key.name, 60));
    button.addEventListener('click', () => {
      button.classList.toggle('off');
      chart().dispatchAction({type: 'legendToggleSelect', name: String(key.series)});
    });
    return button;
  }));
}

/** Each chart's element, with the function that frees the chart once that has left the page. */
const plots = new Map();

/**
 * Draws a chart in an element, in place of the one that it held. option(width) gives ECharts'
 * option, and is asked again when the width changes.
 */
function plot(host, {title, xTitle, yTitle, keys = [], height = 340, option, tooltip}) {
  const canvas = el('div.canvas', {role: 'img', 'aria-label': title || [yTitle, xTitle].filter(Boolean).join(' by ')});
  canvas.style.height = height + 'px';
  fill(host, el('figure',
    title && el('figcaption', title),
    el('div.above', el('span.axis', yTitle), keys.length > 0 && legend(keys, () => chart)),
    canvas,
    xTitle && el('div.axis.below', xTitle)));
  for (const [old, free] of plots) {
    if (!old.isConnected && plots.delete(old)) free();
  }
  const chart = echarts.init(canvas, null, {renderer: 'svg'});
  let width = 0;
  const draw = () => {
    if (canvas.clientWidth === width || !canvas.isConnected) return;
    width = canvas.clientWidth;
    const own = option(width);
    chart.resize();
    chart.setOption({
      animation: false, color: COLOURS, legend: {show: false},
      textStyle: {fontFamily: getComputedStyle(document.body).fontFamily.replaceAll('"', "'")},
      ...own,
      grid: {left: 12, right: 24, top: 12, bottom: 6, containLabel: true, ...own.grid},
      tooltip: {confine: true, borderColor: RULE, transitionDuration: 0, formatter: tooltip, ...own.tooltip},
      series: own.series.map((series, index) => ({name: String(index), progressive: 0, ...series})),
    });
  };
  draw();
  const watcher = new ResizeObserver(draw);
  watcher.observe(canvas);
  plots.set(canvas, () => { watcher.disconnect(); chart.dispose(); });
}
