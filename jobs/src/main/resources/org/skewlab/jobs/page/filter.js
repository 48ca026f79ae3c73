// Turns what is typed above a table into a test of its rows.

const RELATIONS = {
  '=': order => order === 0,
  '!=': order => order !== 0,
  '<': order => order < 0,
  '<=': order => order <= 0,
  '>': order => order > 0,
  '>=': order => order >= 0,
};

/** Every term must hold. It is a condition such as power<0.5, or text that some cell contains. */
function rowFilter(query, columns, unsearched) {
  const searched = columns.map(name => !unsearched.includes(name));
  const names = columns.map(name => name.toLowerCase());
  const terms = query.toLowerCase().replace(/\s*(!=|<=|>=|[=<>])\s*/g, '$1').match(/(?:"[^"]*"|\S)+/g);
  const tests = (terms ?? []).map(quoted => {
    const term = quoted.replaceAll('"', '');
    const [, name, relation, text] = /^(.+?)(!=|<=|>=|[=<>])(.*)$/.exec(term) ?? [];
    const column = names.indexOf(name);
    if (column < 0) return row => row.some((value, index) => searched[index] && show(value).toLowerCase().includes(term));
    if (text === '') return () => true;
    const wanted = quantity(text);
    return row => {
      const value = row[column];
      if (value == null) return relation === '!=';
      // A number equals what the table prints for it.
      const exact = isNumber(value) && show(value) !== text;
      const found = quantity(exact ? value : show(value).toLowerCase());
      if (wanted.amount != null && found.unit !== wanted.unit) return relation === '!=';
      return RELATIONS[relation](compareQuantities(found, wanted));
    };
  });
  return row => tests.every(test => test(row));
}
