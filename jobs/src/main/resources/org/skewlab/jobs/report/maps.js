// A heat map of any two swept parameters, from the cells that Means.java describes.

function cellsOf(maps, layer, x, y, figure) {
  const circuitAxis = maps.axes.findIndex(axis => axis.name === 'circuit');
  return maps.cells.filter(([own, a, b]) => own === layer && a === Math.min(x, y) && b === Math.max(x, y))
    .map(([, a, b, binA, binB, trials, ok, circuits, ...figures]) => {
      const circuit = layer > 0 ? layer - 1 : b === circuitAxis ? binB : null;
      const mean = figure < 0 ? 100 * ok / trials : figures[figure];
      const all = circuit == null ? total(maps.answered) : maps.answered[circuit];
      return {
        x: a === x ? binA : binB, y: a === x ? binB : binA, trials, ok, circuits, all, circuit,
        value: maps.figures[figure] === RATIO ? gainOf(mean) : mean,
        partial: figure >= 0 && circuits < all,
      };
    });
}

function mapQuery(experiment, maps, axes, figure) {
  const keys = distinct(axes).map(({name}) => /^(seed|circuit)$/.test(name) ? name : `params[${sqlText(name)}]`);
  const value = sqlFigure(maps.figures[Math.max(0, figure)] ?? 'runtime_ms');
  const mean = maps.geometric[Math.max(0, figure)] ? `exp(avg(ln(${value})))` : `avg(${value})`;
  return sqlCommand(`select ${keys.join(', ')}, count(*) as ok, ${mean} as ${maps.figures[Math.max(0, figure)] === RATIO ? RATIO : 'mean'} from trials where ${sqlScope(experiment)} and status = 'ok' group by all`);
}

function drawMap(host, maps, {x, y, figure, layer, colourAll}) {
  const experiment = run.experiments[maps.experiment];
  const [across, up] = [maps.axes[x], maps.axes[y]];
  const name = maps.figures[figure];
  const title = figure < 0 ? 'trials that are ok' : figureTitle(name, experiment.timeUnits[0]);
  const relative = figure < 0 || name === RATIO;
  const format = relative ? gainText : show;
  const cells = cellsOf(maps, layer, x, y, figure);
  const partial = cells.some(cell => cell.partial && isNumber(cell.value));
  const ownScales = !relative && [across, up].some(axis => axis.name === 'circuit');
  const mixed = experiment.timeUnits.length > 1;
  const chart = el('div');
  colourAll.hidden = !partial;
  fill(host, chart,
    caption(
      figure >= 0 && `A cell is the ${maps.geometric[figure] ? 'geometric' : 'arithmetic'} mean of its ok trials, with every circuit weighing the same. `,
      ownScales && 'Each circuit has a colour scale of its own. ',
      partial && 'A cell marked * lacks some circuits, so its mean is not comparable. ',
      cells.some(cell => !isNumber(cell.value)) && 'A dash marks a cell in which no ok trial has this figure. ',
      mixed && 'Periods and metrics are not offered, since this experiment mixes time units.'),
    !mixed && maps.figures.length < experiment.figures.length && partOnly(
      `There was room for only ${maps.figures.length} of this experiment’s ${experiment.figures.length} figures. For a map of another, change the mean in:`,
      mapQuery(experiment, maps, [across, up], figure)),
    (across.ranges || up.ranges) && partOnly(
      `There are too many values of ${distinct([across, up]).filter(axis => axis.ranges).map(axis => axis.name).join(' and ')} to draw each, so a cell covers a range of them. For each value:`,
      mapQuery(experiment, maps, [across, up], figure)));
  drawHeatMap(chart, {
    xTitle: across.name, yTitle: x === y ? '' : up.name, valueTitle: title, format,
    xs: across.labels, ys: x === y ? [''] : up.labels,
    lowIsDark: !relative && !run.higherIsBetter.includes(name),
    cells: cells.map(cell => ({
      ...cell, mark: cell.partial ? '*' : '', scale: ownScales ? cell.circuit : null,
      grey: cell.partial && !colourAll.firstChild.checked,
    })),
    describe: cell => [
      [across.name, across.labels[cell.x]], [up.name, x === y ? null : up.labels[cell.y]],
      [title, isNumber(cell.value) ? format(cell.value) : null],
      ['ok trials', `${grouped(cell.ok)} of ${grouped(cell.trials)}`], ['circuits', `${grouped(cell.circuits)} of ${grouped(cell.all)}`]],
  });
}

/** Whether a figure is worth opening on: the parameters move it, and it is not one of them. */
function isTelling(maps, x, y, figure) {
  const name = maps.figures[figure];
  const setsPeriod = [x, y].some(axis => maps.axes[axis].name.endsWith('.period'));
  if (figure < 0 || name === 'runtime_ms' || (setsPeriod && name.includes('period'))) return false;
  const cells = cellsOf(maps, 0, x, y, figure).filter(cell => isNumber(cell.value) && !cell.partial);
  return [...groupBy(cells, cell => cell.circuit).values()].some(own => distinct(own.map(cell => show(cell.value))).length > 1);
}

widgets.maps = (host, all) => {
  const view = el('div');
  const axisName = index => which.value.axes[index].name;
  const redraw = () => {
    circuit.node.hidden = which.value.layers < 2 || [x.value, y.value].map(axisName).includes('circuit');
    drawMap(view, which.value, {x: x.value, y: y.value, figure: figure.value, layer: circuit.node.hidden ? 0 : circuit.value, colourAll});
  };
  const offerY = () => {
    const others = [...which.value.axes.keys()].filter(index => index !== x.value);
    y.offer(others.length ? others : [x.value], axisName).node.hidden = !others.length;
    redraw();
  };
  const offerAll = () => {
    const {axes, figures, layers, experiment} = which.value;
    figure.offer([...figures.keys(), -1], index => index < 0 ? 'share of trials ok' : figureTitle(figures[index], run.experiments[experiment].timeUnits[0]));
    circuit.offer([...Array(layers).keys()], layer => layer ? axes.at(-1).labels[layer - 1] : '(mean of all)');
    // The parameters with the most values make the fullest first map.
    const swept = run.experiments[experiment].swept.length;
    const [first, second] = [...axes.keys()].sort((a, b) =>
      (a >= swept) - (b >= swept) || (a >= swept ? b - a : axes[b].labels.length - axes[a].labels.length));
    x.offer([...axes.keys()], axisName).value = first;
    y.offer([second ?? first], axisName);
    figure.value = [figure.value, ...figures.keys()].find(index => isTelling(which.value, first, second ?? first, index)) ?? figure.value;
    offerY();
  };
  const [x, y] = [picker('Across', offerY), picker('Up', redraw)];
  const [figure, circuit] = [picker('Figure', redraw), picker('Circuit', redraw)];
  const colourAll = el('label.check', el('input', {type: 'checkbox', onchange: redraw}), 'Colour cells that lack circuits');
  const which = picker('Experiment', offerAll).offer(all, maps => run.experiments[maps.experiment].name);
  const undrawn = run.experiments.filter(({swept}) => swept.length).length - all.length;
  fill(host,
    all.length > 0 && [el('div.pickers', which.node, x.node, y.node, figure.node, circuit.node, colourAll), view],
    undrawn > 0 && partOnly(`There was no room for the maps of ${counted(undrawn, 'experiment')}. For the means of every parameter’s values:`,
      sqlCommand(`select * from builtin.parameter_means where ${sqlScope()}`)));
  if (all.length) {
    which.value = all.find(maps => run.experiments[maps.experiment].swept.length > 1) ?? all[0];
    offerAll();
  }
};
