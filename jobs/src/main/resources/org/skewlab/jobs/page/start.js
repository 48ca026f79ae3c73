// Draws the page's widgets. One that fails says so, and leaves the others working.

for (const block of document.querySelectorAll('pre.copy')) {
  block.append(copyButton(block.textContent));
}
// Those that others build on are drawn first.
const hosts = [...document.querySelectorAll('[data-widget]')];
const early = host => Boolean(widgets[host.dataset.widget].early);
for (const host of hosts.sort((a, b) => early(b) - early(a))) {
  const data = JSON.parse(host.firstChild.textContent);
  fill(host);
  try {
    widgets[host.dataset.widget](host, data);
  } catch (failure) {
    host.append(el('p.note.broken', `This part could not be drawn: ${failure}`));
    reportError(failure);
  }
}
