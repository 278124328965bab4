import init, { publish, setUp, start } from '#wasm/site';
import { borrowed } from './borrow.js';
import { keepFigures, lastFigures } from './figures.js';
import { fetchPublished, publishAll } from './published.js';
import { describeSite } from './setup.js';
import { startApp } from './shell.js';

/** @type {typeof import('./lent-tools.js').load} */
const borrowTools = borrowed('{{lent-tools.js}}');
/** @type {import('./published.js').Published[]} Those that the tools have not been given yet. */
let unshared = [];

/** Fills the fold under the bill, if it is open. */
async function showShares() {
  const parent = document.querySelector('details[open] > #shares');
  if (!(parent instanceof HTMLElement)) return;
  parent.textContent ||= 'Loading…';
  try {
    const tools = await borrowTools();
    publishAll(unshared.splice(0), tools.publish);
    tools.shares(parent, lastFigures());
  } catch {
    parent.textContent = 'This section could not load. Check your connection and reload.';
  }
}

/** @param {string} fragment */
function keep(fragment) {
  keepFigures(fragment);
  showShares();
}

async function load() {
  const [files] = await Promise.all([fetchPublished(), init({ module_or_path: new URL('{{site.wasm}}', import.meta.url) })]);
  describeSite(setUp);
  unshared = publishAll(files, publish);
}

// A fold's event does not bubble.
addEventListener('toggle', (event) => event.target instanceof Element && event.target.querySelector('#shares') && showShares(), true);
startApp(load, (page, parent) => start(page, parent, keep));
