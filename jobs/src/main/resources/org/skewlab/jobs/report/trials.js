// The table of trials, from the rows that TrialSample.java describes.

const MAIN_FIGURES = [RATIO, 'clock_period', 'registers', 'wirelength', 'clock_wirelength', 'power'];

function trialOf([place, circuit, status, values, seed, numbers, timeUnit, optimal, message, trialId, front]) {
  const experiment = run.experiments[place];
  const figure = name => numbers[experiment.figures.indexOf(name)] ?? null;
  const setting = experiment.swept.map((key, index) => `${key}=${values[index]}`).join(' ');
  return {place, experiment, circuit, status, values, setting, seed, figure, timeUnit, optimal, message, trialId, front};
}

function inReadingOrder(trials) {
  return trials.map(trial => ({trial, keys: [trial.circuit, ...trial.values, trial.seed].map(quantity)}))
    .sort((a, b) => a.trial.place - b.trial.place ||
      a.keys.reduce((order, key, index) => order || compareQuantities(key, b.keys[index]), 0))
    .map(({trial}) => trial);
}

/** [name, value of a trial] for each column. One experiment gets a column for each parameter and figure. */
function trialColumns(trials, experiment) {
  const figures = experiment ? experiment.figures
    : MAIN_FIGURES.filter(name => run.experiments.some(({figures: own}) => own.includes(name)));
  const columns = [
    !experiment && ['experiment', trial => trial.experiment.name],
    ['circuit', trial => trial.circuit],
    ['status', trial => trial.status],
    ...experiment ? experiment.swept.map((key, index) => [key, trial => trial.values[index]]) : [['setting', trial => trial.setting || null]],
    (experiment ? [experiment] : run.experiments).some(({seeded}) => seeded) && ['seed', trial => trial.seed],
    ...figures.flatMap(name => name === RATIO ? [['gain%', trial => gainOf(trial.figure(RATIO))]]
      : [[experiment?.swept.includes(name) ? `${name}_metric` : name, trial => trial.figure(name)],
        name === 'clock_period' && ['unit', trial => trial.figure(name) == null ? null : trial.timeUnit]]),
    ['message', trial => trial.message],
    ['trial_id', trial => trial.trialId],
    ['replay', trial => replayCommand(trial.trialId)],
  ];
  return columns.filter(column => column && trials.some(trial => column[1](trial) != null));
}

function trialDetail(trial) {
  const {flow, fixed, figures} = trial.experiment;
  const facts = pairs => el('p.facts', pairs.filter(([, value]) => value != null)
    .map(([name, value]) => el('span', el('small', name), ' ', show(value))));
  return [
    trial.message && el('p.message', trial.message),
    codeBlock(replayCommand(trial.trialId)),
    facts([['proven optimal', trial.optimal], ...figures.filter(name => name !== RATIO).map(name => [name, trial.figure(name)])]),
    facts([['flow', flow], ['seed', trial.seed], ...Object.entries(fixed)]),
  ];
}

function drawTrials(host, trials, experiment) {
  const own = experiment ? trials.filter(trial => trial.experiment === experiment) : trials;
  const columns = trialColumns(own, experiment);
  const byRow = new Map(own.map(trial => [columns.map(([, value]) => value(trial)), trial]));
  fill(host);
  drawTable(host, {columns: columns.map(([name]) => name), rows: [...byRow.keys()]}, {
    hidden: ['trial_id'], unsearched: ['replay'], pinned: true, file: 'trials.csv',
    hint: 'Filter by text, or as in status=ok gain%>20',
    cells: new Map([['status', badge], ['gain%', gainText], ['message', oneLine], ['circuit', oneLine],
      ['setting', settingCell],
      ['replay', (command, row) => replayButton(byRow.get(row).trialId)]]),
    detail: row => trialDetail(byRow.get(row)),
  });
}

widgets.trials = (host, {count, rows}) => {
  const trials = inReadingOrder(rows.map(trialOf));
  rivalsOf = (front, objectives) => trials.filter(trial => trial.front === front).map(trial => ({
    values: objectives.map(trial.figure), experiment: trial.experiment.name,
    setting: `${trial.setting}${trial.experiment.seeded ? ` seed=${trial.seed}` : ''}`.trim(),
  }));
  const view = el('div');
  const redraw = () => drawTrials(view, trials, which.value);
  const shown = distinct(trials.map(trial => trial.place)).sort((a, b) => a - b).map(place => run.experiments[place]);
  const which = picker('Experiment', redraw).offer(shown.length === 1 ? shown : [null, ...shown], experiment => experiment?.name ?? '(all)');
  fill(host,
    trials.length < count && partOnly(
      `Only ${grouped(trials.length)} of the ${grouped(count)} trials are here to sort and filter: a random sample, which favours failures and each circuit’s best trial. To export them all:`,
      `${sqlCommand(`select * from trials where ${sqlScope()}`)} --format csv`),
    trials.length === count && run.experiments.some(({moreFigures}) => moreFigures) && partOnly(
      'Only the first metrics of each trial are here. To list them all:',
      sqlCommand(`select trial_id, metrics from trials where ${sqlScope()}`)),
    caption('Click a heading to sort, and a row for its replay command and its other figures. ',
      shown.length > 1 && 'Pick an experiment to get its parameters and metrics as columns.'),
    shown.length > 1 && el('div.pickers', which.node),
    view);
  redraw();
};
widgets.trials.early = true;
