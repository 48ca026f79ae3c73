// A grid of coloured cells.

const SHADES = ['#f2f7fd', '#c4dbf4', '#7fb0e5', '#3a78cc', '#173f86'];
const GREY = '#eceef2';

/** The colour at a place from 0 to 1 along the shades. */
const shade = along => echarts.color.lerp(along, SHADES);

/**
 * Draws cells of {x, y, value}, where x and y are places in xs and ys. A cell may also have:
 *   mark   text to follow its value
 *   grey   keeps it off the colour scale
 *   scale  names its colour scale, if there are several
 */
function drawHeatMap(host, {title, xTitle, yTitle, valueTitle, xs, ys, cells, describe, format = show, lowIsDark = false}) {
  const coloured = cell => isNumber(cell.value) && !cell.grey;
  const ranges = new Map([...groupBy(cells.filter(coloured), cell => cell.scale)].map(([scale, members]) =>
    [scale, [least, greatest].map(end => end(members.map(cell => cell.value)))]));
  const darkness = ({value, scale}) => {
    const [low, high] = ranges.get(scale);
    if (format(low) === format(high)) return 0.3;
    return (lowIsDark ? high - value : value - low) / (high - low);
  };
  const [low, high] = ranges.size === 1 ? [...ranges.values()][0].map(format) : ['least', 'greatest'];
  const gradient = `linear-gradient(to ${lowIsDark ? 'left' : 'right'}, ${SHADES.join(', ')})`;
  const text = cell => isNumber(cell.value) ? format(cell.value) + (cell.mark ?? '') : '–';
  const letters = greatest(cells.map(cell => text(cell).length));
  plot(host, {
    title, xTitle, yTitle,
    height: 60 + Math.min(520, Math.max(60, 46 * ys.length)),
    keys: !ranges.size ? [] : [low === high ? {name: `${valueTitle}: ${low}`, colour: shade(0.3)}
      : {before: `${valueTitle}: ${low}`, name: high, colour: gradient, shape: 'scale'}],
    tooltip: ({dataIndex}) => tip('', describe(cells[dataIndex])),
    option: width => {
      const roomy = (width - 120) / xs.length > letters * LETTER_WIDTH && ys.length <= 32;
      return {
        // Numbers rise, and names read downwards.
        xAxis: categoryAxis(xs, {room: width - 120}),
        yAxis: categoryAxis(ys, {letters: width < 500 ? 14 : 32, inverse: /^\p{L}/u.test(ys[0])}),
        // ECharts insists on a map of its own, though each cell brings its colour.
        visualMap: {show: false, min: 0, max: 1, inRange: {opacity: 1}},
        series: [{
          type: 'heatmap', itemStyle: {borderColor: '#fff', borderWidth: xs.length > 40 ? 0 : 2},
          emphasis: {itemStyle: {borderColor: INK}},
          label: {show: true, formatter: ({dataIndex}) => roomy ? text(cells[dataIndex]) : cells[dataIndex].mark ?? ''},
          data: cells.map(cell => ({
            value: [cell.x, cell.y, 0],
            itemStyle: {color: coloured(cell) ? shade(darkness(cell)) : GREY},
            label: {color: !coloured(cell) ? MUTED : darkness(cell) > 0.62 ? '#fff' : INK},
          })),
        }],
      };
    },
  });
}
