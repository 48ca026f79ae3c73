// Counts by status, for the run and for each experiment, and the causes behind them.

const total = counts => counts.reduce((sum, count) => sum + count, 0);

function statusBar(counts) {
  return el('div.statuses', counts.map((count, status) => {
    const part = el('i.' + STATUSES[status], {title: `${grouped(count)} ${STATUSES[status]}`});
    part.style.flexGrow = count;
    return count > 0 && part;
  }));
}

widgets.statuses = (host, counts) => {
  host.append(
    el('div.tiles', counts.map((count, status) =>
      el('div.tile' + (count ? '' : '.none'), el('b', grouped(count)), badge(STATUSES[status])))),
    statusBar(counts));
};

function experimentTable({counts, shared, ratios}) {
  const statuses = STATUSES.filter((name, status) => status === 0 || counts[status] > 0);
  const timed = ratios.filter(ratio => ratio.circuits > 0);
  const differ = timed.some(ratio => ratio.circuits !== shared);
  const common = `gain% on ${shared} shared`;
  const columns = ['experiment', 'flow', 'trials', ...statuses, 'circuits', 'gain%', common];
  const rows = run.experiments.map(({name, flow, counts: own}, place) => [
    name, flow, total(own), ...statuses.map(status => own[STATUSES.indexOf(status)]),
    ratios[place].circuits || null, gainOf(ratios[place].own), gainOf(ratios[place].onShared)]);
  const width = columns.length - (!timed.length ? 3 : differ && shared ? 0 : 1);
  return [
    tableOf(columns.slice(0, width), rows.map(row => row.slice(0, width)), {
      file: 'experiments.csv',
      cells: new Map([['gain%', gainText], [common, gainText],
        ...['trials', ...statuses].map(name => [name, grouped])]),
      titles: new Map([['circuits', 'circuits with a period'], ['gain%', 'mean gain'],
        [common, `mean gain on the ${counted(shared, 'shared circuit')}`]]),
    }),
    timed.length > 0 && caption(
      'Mean gain is from the geometric mean of all ok trials’ period over their zero-skew period, with every circuit weighing the same. ',
      differ && (shared ? 'The experiments cover different circuits, so compare them by the last column.'
        : 'No circuit is in all experiments, so their means cannot be compared.')),
  ];
}

function causeList(heading, causes, trials, condition) {
  const listed = total(causes.map(cause => cause.trials));
  const item = cause => el('details.cause',
    el('summary', el('b', grouped(cause.trials)), badge(cause.status),
      el('span', el('span.message', cause.pattern || 'no message'),
        el('small', `on ${cause.circuits.join(', ')}${cause.moreCircuits ? ' and others' : ''}`))),
    cause.example !== cause.pattern && caption('For example: ', el('span.message', cause.example)),
    codeBlock(replayCommand(cause.trialId)));
  return trials > 0 && el('div.causes', el('h3', heading), causes.map(item),
    listed < trials && partOnly(
      `These are the commonest causes only, and account for ${grouped(listed)} of the ${counted(trials, 'trial')}. To list every message:`,
      sqlCommand(`select status, message, count(*) as trials from trials where ${sqlScope()} and ${condition} group by all order by trials desc`)));
}

widgets.outcomes = (host, outcomes) => {
  const {counts, experiments, failures, infeasible} = outcomes;
  fill(host,
    experimentTable(outcomes),
    experiments > run.experiments.length && partOnly(
      `Only the first ${run.experiments.length} of ${grouped(experiments)} experiments are listed, here and in the ` +
      'heat map, seeds, trends and trials. The totals, causes, best periods and fronts cover them all. To count them all:',
      sqlCommand(`select experiment, status, count(*) as trials from trials where ${sqlScope()} group by all order by all`)),
    causeList('Why trials failed', failures, total(counts.slice(2)), "status not in ('ok', 'infeasible')"),
    causeList('Why trials are infeasible', infeasible, counts[1], "status = 'infeasible'"),
    failures.length + infeasible.length > 0 &&
      caption('Messages that differ only in numbers or names are one cause. Open a cause for an example to replay.'));
};
