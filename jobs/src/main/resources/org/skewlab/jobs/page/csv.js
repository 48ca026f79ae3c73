// Saves rows as CSV.

/** A spreadsheet would run text that starts like a formula, so that gets an apostrophe. */
function csvField(value) {
  if (value == null || isNumber(value)) return String(value ?? '');
  const text = show(value);
  const formula = /^\s*[-=+@]|^[\t\r]/.test(text) && !/^[-+]?\d+(\.\d+)?$/.test(text);
  return `"${formula ? "'" : ''}${text.replaceAll('"', '""')}"`;
}

function saveCsv(name, rows) {
  const text = rows.map(row => row.map(csvField).join(',') + '\r\n').join('');
  // The byte-order mark tells spreadsheets that this is UTF-8.
  const address = URL.createObjectURL(new Blob(['\ufeff', text], {type: 'text/csv'}));
  el('a', {href: address, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(address), 60000);
}
