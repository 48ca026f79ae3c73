// Prints and orders values.

const isNumber = value => typeof value === 'number';

/** A value for a person: whole numbers in full, and others to about four digits. */
function show(value) {
  if (value == null) return '';
  if (typeof value === 'object') return JSON.stringify(value);
  if (!isNumber(value) || Number.isInteger(value)) return String(value);
  const size = Math.abs(value);
  if (size < 1e-4) return Number(value.toPrecision(4)).toExponential();
  return String(size >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

/** A share as a percentage, with two digits if it is small. */
function percent(share) {
  if (share == null) return '';
  const value = 100 * share;
  return Number(Math.abs(value) < 1 ? value.toPrecision(2) : value.toFixed(1)) + '%';
}

const grouped = count => count.toLocaleString('en-US');

const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

/** One line of at most this many characters. Both ends are kept, since names differ at either. */
function shorten(text, most) {
  const letters = [...String(text).replace(/[\s\p{Cc}]+/gu, ' ')];
  if (letters.length <= most) return letters.join('');
  const tail = Math.floor((most - 1) / 3);
  return letters.slice(0, most - 1 - tail).join('') + '…' + letters.slice(letters.length - tail).join('');
}

/** Reads 0.5, 1/3, 1.1*minimum or minimum as an amount of a unit. Other text has no amount. */
function quantity(value) {
  if (isNumber(value)) return {unit: '', amount: value};
  const text = show(value);
  if (/^(minimum|zero-skew|lower-bound)$/.test(text)) return {unit: text, amount: 1};
  const parts = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(?:\/(\d+))?(?:\*(.+))?$/i.exec(text);
  return parts ? {unit: parts[3] ?? '', amount: parts[1] / (parts[2] ?? 1)} : {unit: text, amount: null};
}

const collator = new Intl.Collator('en', {numeric: true});

/** Numbers by size, then multiples and words by name, with s27 before s298. */
function compareQuantities(a, b) {
  return collator.compare(a.unit, b.unit) || (a.amount ?? 0) - (b.amount ?? 0);
}

const compareValues = (a, b) => compareQuantities(quantity(a), quantity(b));

const distinct = values => [...new Set(values)];

/** A Map from each key to its items, in order of appearance. */
function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) {
    const name = key(item);
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name).push(item);
  }
  return groups;
}

const least = values => values.reduce((a, b) => Math.min(a, b), Infinity);

const greatest = values => values.reduce((a, b) => Math.max(a, b), -Infinity);
