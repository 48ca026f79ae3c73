// What a test can do to a page. It runs before the page's own scripts, to hear of their errors.

const reader = {
  errors: [],

  all: selector => [...document.querySelectorAll(selector)],

  texts: selector => reader.all(selector).map(node => node.textContent),

  /** The cells of the first table in a part of the page, by heading. */
  rows(part) {
    const table = document.querySelector(`${part} table`);
    const headings = [...table.tHead.rows[0].cells].map(cell => cell.textContent);
    return [...table.tBodies[0].rows].map(row =>
      Object.fromEntries([...row.cells].map((cell, index) => [headings[index], cell.textContent])));
  },

  column: (part, heading) => reader.rows(part).map(row => row[heading]),

  click(selector, text) {
    reader.all(selector).find(node => text == null || node.textContent === text).click();
  },

  filter(part, text) {
    const input = document.querySelector(`${part} input[type=search]`);
    input.value = text;
    input.dispatchEvent(new Event('input'));
  },

  pick(part, label, text) {
    const select = document.querySelector(`${part} select[name="${label}"]`);
    const choice = [...select.options].findIndex(option => option.textContent.startsWith(text));
    if (choice < 0) throw new Error(`${label} offers no ${text}`);
    select.selectedIndex = choice;
    select.dispatchEvent(new Event('change'));
  },

  /** The text of the tooltip of a chart's point. */
  hover(canvas, seriesIndex = 0, dataIndex = 0) {
    echarts.getInstanceByDom(canvas).dispatchAction({type: 'showTip', seriesIndex, dataIndex});
    return canvas.querySelector('.tip')?.textContent;
  },

  /** Makes each of the first choices of every list, and points at what each draws. */
  tryEverything(choices) {
    for (const select of reader.all('select')) {
      for (let choice = Math.min(choices, select.options.length) - 1; choice >= 0; choice--) {
        select.selectedIndex = choice;
        select.dispatchEvent(new Event('change'));
        select.closest('section').querySelectorAll('.canvas').forEach(canvas => reader.hover(canvas));
      }
    }
    reader.all('tr.unfolds').slice(0, choices).forEach(row => row.click());
  },

  /** The text that a table's Save CSV would save. */
  savedCsv(part) {
    let saved;
    window.Blob = class extends Blob {
      constructor(parts) {
        super(parts);
        saved = parts.join('');
      }
    };
    HTMLAnchorElement.prototype.click = () => {};
    reader.click(`${part} button`, 'Save CSV');
    return saved;
  },

  finish(script) {
    let value;
    try {
      value = script();
    } catch (failure) {
      reader.errors.push(failure.stack);
    }
    const answer = document.createElement('pre');
    answer.id = 'answer';
    answer.textContent = JSON.stringify({errors: reader.errors, value});
    document.documentElement.replaceChildren(answer);
  },
};

addEventListener('error', event => reader.errors.push(event.error?.stack ?? event.message));
