// A table that sorts, filters and turns pages.

const ROWS_WITHOUT_CONTROLS = 10;

/**
 * Draws {columns, rows}. The options are all optional:
 *   cells       a Map from a column's name to a function that draws (value, row)
 *   titles      a Map from a column's name to its heading
 *   hidden      columns that are filtered on and saved, but not drawn
 *   unsearched  columns that the filter skips
 *   pinned      keeps the last column in view
 *   detail      draws what a click on a row unfolds
 *   pageSize, hint, file
 */
function drawTable(host, {columns, rows}, options = {}) {
  const {cells = new Map(), hidden = [], unsearched = [], detail, pageSize = 20, file = 'table.csv'} = options;
  const drawn = columns.map((name, index) => index).filter(index => !hidden.includes(columns[index]));
  const numeric = columns.map((name, index) => rows.some(row => row[index] != null) &&
    rows.every(row => quantity(row[index]).unit === '' || /^(NaN|-?Infinity)$/.test(row[index])));
  const cell = (tag, index) => tag + (numeric[index] ? '.number' : '');
  let ordered = rows;
  let kept = rows;
  let page = 0;

  const search = el('input', {
    type: 'search', 'aria-label': 'Filter the rows', oninput: refilter,
    placeholder: options.hint ?? 'Filter by text, or as in column<5',
  });
  const headers = drawn.map(index => el(cell('th', index), {scope: 'col', onclick: () => sortBy(index)},
    el('button', {type: 'button'}, options.titles?.get(columns[index]) ?? columns[index])));
  const body = el('tbody');
  const position = el('span.position', {'aria-live': 'polite'});
  const turn = (label, step) =>
    el('button.quiet', {type: 'button', onclick: () => { page += step; redraw(); }}, label);
  const [previous, next] = [turn('Previous', -1), turn('Next', 1)];

  function sortBy(index) {
    const header = headers[drawn.indexOf(index)];
    const sign = header.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
    headers.forEach(other => other.removeAttribute('aria-sort'));
    header.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
    // Empty cells come last either way.
    ordered = ordered.map(row => ({row, key: quantity(row[index]), empty: row[index] == null}))
      .sort((a, b) => a.empty - b.empty || sign * compareQuantities(a.key, b.key))
      .map(entry => entry.row);
    refilter();
  }

  function refilter() {
    kept = ordered.filter(rowFilter(search.value, columns, unsearched));
    page = 0;
    redraw();
  }

  function drawCell(row, index) {
    const draw = cells.get(columns[index]);
    const text = show(row[index]);
    return el(cell(text.length > 40 && !draw ? 'td.long' : 'td', index),
      draw ? draw(row[index], row) : [{title: isNumber(row[index]) && String(row[index])}, text]);
  }

  function drawRow(row) {
    const line = el('tr', drawn.map(index => drawCell(row, index)));
    if (!detail) return line;
    const toggle = () => {
      const open = line.classList.toggle('open');
      if (open) line.after(el('tr.detail', el('td', {colspan: drawn.length}, el('div', detail(row)))));
      else line.nextSibling.remove();
    };
    line.tabIndex = 0;
    line.classList.add('unfolds');
    line.addEventListener('click', () => getSelection().isCollapsed && toggle());
    line.addEventListener('keydown', event => event.key === 'Enter' && event.target === line && toggle());
    return line;
  }

  function redraw() {
    const first = page * pageSize;
    const shown = kept.slice(first, first + pageSize);
    fill(body, shown.length ? shown.map(drawRow)
      : el('tr', el('td.empty', {colspan: drawn.length}, rows.length ? 'No row matches.' : 'No rows.')));
    position.textContent =
      (kept.length > pageSize ? `${grouped(first + 1)}–${grouped(first + shown.length)} of ` : '') +
      counted(kept.length, 'row') + (kept.length < rows.length ? `, filtered from ${grouped(rows.length)}` : '');
    previous.disabled = page === 0;
    next.disabled = first + pageSize >= kept.length;
    previous.hidden = next.hidden = kept.length <= pageSize;
  }

  const controls = options.hint || rows.length > Math.min(pageSize, ROWS_WITHOUT_CONTROLS);
  const save = el('button.quiet', {type: 'button', onclick: () => saveCsv(file, [columns, ...kept])}, 'Save CSV');
  host.append(el('div.table' + (options.pinned ? '.pinned' : ''),
    controls && el('div.toolbar', search, save),
    el('div.scroll', el('table', el('thead', el('tr', headers)), body)),
    controls && el('div.toolbar', position, previous, next)));
  redraw();
}

widgets.table = drawTable;
