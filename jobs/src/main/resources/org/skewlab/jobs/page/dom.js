// Builds elements. Strings always become text nodes, so no name or message is ever read as markup.

/** The functions that draw each kind of data-widget, given its element and its data. */
const widgets = {};

/** An element, such as el('p.note', 'text'). A plain object sets attributes and on-handlers. */
function el(selector, ...parts) {
  const [tag, ...classes] = selector.split('.');
  const node = document.createElement(tag);
  if (classes.length) node.classList.add(...classes);
  for (const part of parts.flat(2)) {
    if (part == null || part === false) continue;
    if (part instanceof Node || typeof part !== 'object') {
      node.append(part);
      continue;
    }
    for (const [name, value] of Object.entries(part)) {
      if (name.startsWith('on')) node.addEventListener(name.slice(2), value);
      else if (value != null && value !== false) node.setAttribute(name, value);
    }
  }
  return node;
}

/** Replaces what an element holds, skipping null and false. */
function fill(node, ...parts) {
  node.replaceChildren(...parts.flat(2).filter(part => part != null && part !== false));
}

/** A labelled drop-down list. offer() sets its choices, and keeps the chosen one if it can. */
function picker(label, onchange) {
  const select = el('select', {name: label, onchange});
  let values = [];
  return {
    node: el('label.picker', el('span', label), select),
    get value() { return values[select.selectedIndex]; },
    set value(value) { select.selectedIndex = Math.max(0, values.indexOf(value)); },
    offer(choices, name = String) {
      const before = select.selectedOptions[0]?.textContent;
      values = choices;
      fill(select, choices.map(choice => el('option', name(choice))));
      select.selectedIndex = Math.max(0, choices.findIndex(choice => name(choice) === before));
      select.disabled = choices.length < 2;
      return this;
    },
  };
}

function copyButton(text, label = 'Copy') {
  const button = el('button.quiet', {type: 'button', title: text}, label);
  button.addEventListener('click', async event => {
    event.stopPropagation();
    let copied = true;
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // A page served over plain HTTP has no clipboard object.
      const area = document.body.appendChild(el('textarea.offscreen', text));
      area.select();
      copied = document.execCommand('copy');
      area.remove();
    }
    button.textContent = copied ? 'Copied' : 'Cannot copy';
    setTimeout(() => { button.textContent = label; }, 1200);
  });
  return button;
}

function codeBlock(text) {
  return el('pre.copy', el('code', text), copyButton(text));
}
