// Draws the page's widgets. One that fails says so, and leaves the others working.

for (const block of document.querySelectorAll('pre.copy')) {
  block.append(copyButton(block.textContent));
}
for (const host of document.querySelectorAll('[data-widget]')) {
  const data = JSON.parse(host.firstChild.textContent);
  fill(host);
  try {
    widgets[host.dataset.widget](host, data);
  } catch (failure) {
    host.append(el('p.note.broken', `This part could not be drawn: ${failure}`));
    reportError(failure);
  }
}
