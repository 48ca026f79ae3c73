// Pareto fronts, one circuit at a time, on the two objectives that the reader picks.

const MOST_LABELLED = 8;

/** The other trials that competed for each front, by its place. The table of trials supplies them. */
let rivalsOf = () => [];

/** The points that no other beats on both x and y, from left to right. */
function staircase(points) {
  let lowest = Infinity;
  return [...points].sort((a, b) => a.x - b.x || a.y - b.y).filter(({y}) => y < lowest && (lowest = y, true));
}

function frontChart(host, front, rivals, x, y) {
  const placed = choice => ({
    ...choice, x: choice.values[front.objectives.indexOf(x)], y: choice.values[front.objectives.indexOf(y)],
  });
  const points = front.points.map(placed);
  const onFront = new Set(points.map(({values}) => String(values)));
  const others = rivals.filter(({values}) => !onFront.has(String(values))).map(placed);
  const steps = staircase(points);
  const groups = [
    {name: 'other trials', colour: '#b4bcc9', size: 7, points: others},
    {name: 'on the front for another figure', colour: colour(1), size: 9, points: points.filter(point => !steps.includes(point))},
    {name: 'on the front of these two', colour: colour(0), size: 11, points: steps},
  ].filter(group => group.points.length);
  const axis = () => valueAxis(show, {boundaryGap: ['8%', '8%']});
  plot(host, {
    xTitle: figureTitle(x, front.timeUnit), yTitle: figureTitle(y, front.timeUnit),
    keys: groups.map(group => ({name: group.name, colour: group.colour, shape: 'dot'})).reverse(),
    tooltip: ({seriesIndex, dataIndex}) => {
      const point = groups[seriesIndex].points[dataIndex];
      return tip(point.experiment, [['setting', point.setting],
        ...front.objectives.map((name, index) => [figureTitle(name, front.timeUnit), point.values[index]]),
        ['trials that tie', point.ties > 1 ? point.ties : null]]);
    },
    option: () => ({
      xAxis: axis(), yAxis: axis(),
      series: [
        ...groups.map(group => ({
          type: 'scatter', color: group.colour, symbolSize: group.size * (group.points.length > 80 ? 0.6 : 1), z: 3,
          itemStyle: {opacity: 0.9}, labelLayout: {hideOverlap: true},
          label: {
            show: group.points === steps && points.length + others.length <= MOST_LABELLED, position: 'bottom', color: MUTED,
            formatter: ({dataIndex}) => shorten(briefly(steps[dataIndex].setting) || steps[dataIndex].experiment, 30),
          },
          data: group.points.map(point => [point.x, point.y]),
        })),
        {type: 'line', step: 'end', silent: true, symbol: 'none', color: colour(0), lineStyle: {width: 1.5, opacity: 0.5},
          data: steps.map(point => [point.x, point.y])},
      ],
    }),
  });
}

widgets.fronts = (host, {fronts, more}) => {
  const all = sqlCommand(`select circuit, delay_model, clock_period, wirelength, registers, power, trial_id from builtin.pareto_fronts where ${sqlScope()} order by all`);
  const sameName = groupBy(fronts, front => front.circuit);
  const title = front => {
    const files = distinct(sameName.get(front.circuit).map(({file}) => file));
    const placed = one => one.objectives.includes('wirelength');
    const layout = placed(front) ? ', placed' : sameName.get(front.circuit).some(placed) ? ', not placed' : '';
    return `${front.circuit}${files.length > 1 ? ` [${String(front.file).slice(0, 6)}]` : ''}: ` +
      `${counted(front.size, 'point')}, ${delaysTitle(front)}${layout}`;
  };
  const [chart, rest] = [el('div'), el('div')];
  const redraw = () => {
    const front = which.value;
    const thinned = front.points.length < front.size;
    frontChart(chart, front, rivalsOf(fronts.indexOf(front), front.objectives), x.value, y.value);
    fill(rest,
      (thinned || more) && partOnly([
        thinned && `Only ${front.points.length} of this front’s ${grouped(front.size)} points are drawn, evenly spaced by period, so its line is approximate. `,
        more && `Only the ${fronts.length} largest fronts are offered. `, 'To list all fronts:'], all),
      el('details', el('summary', 'The trials on this front'),
        tableOf([...front.objectives, 'experiment', 'setting', 'ties', 'trial_id'],
          front.points.map(point => [...point.values, point.experiment, point.setting, point.ties, point.trialId]),
          {...replayable(), pageSize: 10, file: 'front.csv'})));
  };
  const offerY = () => {
    // Objectives that differ along the front come first.
    const {objectives, points} = which.value;
    const varies = name => distinct(points.map(({values}) => values[objectives.indexOf(name)])).length > 1;
    const kept = y.value;
    const choices = objectives.filter(name => name !== x.value);
    y.offer(choices).value = choices.includes(kept) && varies(kept) ? kept : choices.find(varies) ?? choices[0];
    redraw();
  };
  const offerX = () => {
    x.offer(which.value.objectives);
    offerY();
  };
  const [x, y] = [picker('Across', offerY), picker('Up', redraw)];
  const which = picker('Circuit', offerX).offer(fronts, title);
  const trading = fronts.filter(front => front.size > 1).length;
  const body = [
    el('div.pickers', which.node, x.node, y.node), chart,
    caption('A trial is on the front if no other is as good in period, wirelength, registers and power, and better in one. ' +
      'Trials compete only on the same circuit and delays, and placed ones only with placed ones. ' +
      'Grey points are other trials from the table of trials.'),
    rest,
  ];
  if (trading) {
    host.append(...body);
    offerX();
  } else {
    host.append(el('p', 'On every circuit, one trial is as good as all its rivals in period, wirelength, registers and power. Other figures may still trade off.'));
  }
};
