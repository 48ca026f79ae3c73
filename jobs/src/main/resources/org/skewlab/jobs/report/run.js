// What all sections know of the run, and the commands that they suggest.

const STATUSES = ['ok', 'infeasible', 'timeout', 'invalid', 'error'];
const RATIO = 'period_ratio';
const UNITS = new Map([
  ['wirelength', 'µm'], ['clock_wirelength', 'µm'], ['power', 'mW'], ['leakage_power', 'mW'], ['peak_power', 'mW'],
]);

/** Report.Context. */
let run;

widgets.run = (host, context) => {
  run = context;
  host.remove();
};
widgets.run.early = true;

const shellWord = word => /^[\w./:@%+=,-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

const sqlText = text => `'${text.replace(/[\\']/g, '\\$&')}'`;

const sqlFigure = name => name === RATIO ? 'try_divide(clock_period, zero_skew_period)'
  : name.includes('.') ? `metrics[${sqlText(name)}]` : name;

/** The condition for this run's rows, or for those of one of its experiments. */
const sqlScope = experiment =>
  `run = ${sqlText(run.name)}` + (experiment ? ` and experiment = ${sqlText(experiment.name)}` : '');

/** Double quotes read better, but a shell expands some characters inside them. */
const sqlCommand = query =>
  `skewlab sql ${/["$`\\!]/.test(query) ? shellWord(query) : `"${query}"`}${run.options.store}`;

const replayCommand = trialId => `skewlab replay ${shellWord(trialId)}${run.options.store}${run.options.plugins}`;

const replayButton = trialId => trialId && [el('code.id', trialId.slice(0, 8)), copyButton(replayCommand(trialId))];

/** Says that only a part is shown, with the command that gives the whole. */
const partOnly = (text, command) => el('div.note.part', text, codeBlock(command));

const caption = (...parts) => el('p.caption', ...parts);

const badge = status => el('span.badge.' + status, status);

/** A figure's name with its unit. */
function figureTitle(name, timeUnit) {
  if (name === RATIO) return 'period gain';
  const unit = /^(clock_period|zero_skew_period|period_lower_bound)$/.test(name) ? timeUnit : UNITS.get(name);
  return unit ? `${name} (${unit})` : name;
}

const delaysTitle = ({delayModel, timeUnit}) => `${delayModel} delays${timeUnit === 'ns' ? ', in ns' : ''}`;

/** The gain that a period ratio stands for, in percent. */
const gainOf = ratio => isNumber(ratio) ? Math.round(1e6 * (1 - ratio)) / 1e4 : null;

const gainText = gain => !isNumber(gain) ? '' : (Math.abs(gain) < 0.05 ? 0 : gain).toFixed(1) + '%';

const signed = share => (share > 0 ? '+' : '') + percent(share);

/** A setting without its methods' names, for a label that has little room. */
const briefly = setting => setting.replace(/(^| )[\w-]+\.(?=\w+=)/g, '$1');

const oneLine = text => el('div.clipped', {title: text}, text);

const settingCell = text => el('div.clipped', {title: text}, briefly(text ?? ''));

/** The options of a table whose last column is a trial_id, shown as a button. */
const replayable = (cells = []) => ({
  cells: new Map([['trial_id', replayButton], ['circuit', oneLine], ['setting', settingCell], ...cells]),
  titles: new Map([['trial_id', 'replay']]),
  pinned: true,
});

/** A table, in an element of its own. */
function tableOf(columns, rows, options) {
  const host = el('div');
  drawTable(host, {columns, rows}, options);
  return host;
}
