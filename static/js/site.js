import init, { start } from '#wasm/site';
import { keepFigures, lastFigures } from './figures.js';
import { startApp } from './shell.js';

/** Fills the fold under the bill, if it is open. */
async function showShares() {
  const parent = document.querySelector('details[open] > #shares');
  if (!(parent instanceof HTMLElement)) return;
  parent.textContent ||= 'Loading…';
  try {
    /** @type {typeof import('./shares.js')} */
    const { drawShares } = await import(new URL(SHARES_FILE, import.meta.url).href);
    await drawShares(parent, lastFigures);
  } catch {
    parent.textContent = 'This could not load. Check your connection and reload.';
  }
}

/** @param {string} fragment */
function keep(fragment) {
  keepFigures(fragment);
  showShares();
}

// A fold's event does not bubble.
addEventListener('toggle', (event) => event.target instanceof Element && event.target.querySelector('#shares') && showShares(), true);
startApp(() => init({ module_or_path: new URL(WASM_FILE, import.meta.url) }), (page, parent) => start(page, parent, keep));
