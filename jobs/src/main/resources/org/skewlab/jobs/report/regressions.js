// The gate's verdict against the baseline, as `skewlab compare` gives it.

widgets.regressions = (host, {baseline, pairs, count, findings, changes, notes, more}) => {
  const compare = `skewlab compare ${shellWord(baseline)} ${shellWord(run.name)}${run.options.store}${run.options.rules}`;
  const wrapped = text => el('div.long', text);
  fill(host,
    el('p.finding', el('span.verdict.' + (count ? 'fail' : 'pass'), count ? 'FAIL' : 'PASS'),
      pairs ? ` ${count ? counted(count, 'regression') : 'No regression'} against ${baseline}, over ${counted(pairs, 'pair')} of answers.`
        : ` No answer could be compared with one of ${baseline}.`),
    count > 0 && tableOf(['kind', 'experiment', 'subject', 'finding', 'trial_id'],
      findings.map(({kind, experiment, subject, description, trialId}) => [kind, experiment, subject, description, trialId ?? null]),
      {...replayable([['finding', wrapped]]), pageSize: 10, file: 'regressions.csv'}),
    findings.length < count && partOnly(
      `Only the ${grouped(findings.length)} gravest are listed. To write them all to a file:`, `${compare} --junit gate.xml`),
    notes.map(note => caption(`Note: ${note}.`)),
    changes.length > 0 && el('details', el('summary', 'The change of each figure that is judged statistically'),
      tableOf(['experiment', 'figure', 'cases', 'change of the geometric mean'],
        changes.map(({experiment, figure, cases, change}) => [experiment, figure, cases, change]), {file: 'changes.csv'})),
    more && partOnly('Only the first changes and notes are listed. To print them all:', compare),
    el('details', el('summary', 'The command that gives this verdict'), codeBlock(compare)));
};
