import { fetchPublished, rebuildWith } from './published.js';
import { startShell } from './shell.js';

const root = new URL('..', import.meta.url);
const RATES_PAGE = 'tariffs/index.html';
/** @type {import('#wasm/generator').Rebuilt | undefined} */
let rebuilt;

/** @param {HTMLAnchorElement} link */
const pathOf = (link) => link.href.slice(root.href.length);

/** Shows what is true on the visitor's date, in place of what is true on any. */
function showToday() {
  // Swedish writes a date as ISO 8601 does.
  const today = new Date().toLocaleDateString('sv');
  for (const element of document.querySelectorAll('[data-undated]')) element.remove();
  for (const template of document.querySelectorAll('template')) {
    const { from = today, to = today } = template.dataset;
    template.replaceWith(from <= today && today <= to ? template.content : '');
  }
}

/**
 * Draws a page of rates or fees again, if tariff files were put in the site after it was built. Those have
 * no pages, so a query on the first page of rates stands in for each page under it.
 * @param {HTMLElement} body
 */
async function showAddedRates(body) {
  const files = await fetchPublished();
  if (files.length === 0) return;
  ({ rebuilt } = await rebuildWith(files));
  const [asked, own] = [new URLSearchParams(location.search).get('page'), document.querySelector('main')?.dataset.path ?? ''];
  const [heading, lead, html] = rebuilt.content(asked && own === RATES_PAGE ? `tariffs/${asked}` : own) ?? rebuilt.content(RATES_PAGE) ?? [];
  const [title, sentence] = document.querySelectorAll('h1, .lead');
  document.title = document.title.replace(String(title.textContent), () => heading);
  [title.textContent, sentence.textContent, body.outerHTML] = [heading, lead, html];
  showToday();
  for (const link of /** @type {NodeListOf<HTMLAnchorElement>} */ (document.querySelectorAll('#lookup a'))) {
    const [, page] = (link.href.startsWith(root.href) && /^tariffs\/(.+\.html)$/.exec(pathOf(link))) || [];
    if (page) link.href = `${root}${RATES_PAGE}?page=${page}`;
  }
}

/** @param {HTMLAnchorElement} link */
async function download(link) {
  const made = rebuilt?.download(pathOf(link));
  const response = made ? new Response(made) : await fetch(link.href).catch(() => undefined);
  const href = response?.ok ? URL.createObjectURL(await response.blob()) : link.href;
  Object.assign(document.createElement('a'), { href, download: link.pathname.split('/').pop() }).click();
}

function warnOfMissingRates() {
  const banner = /** @type {HTMLElement} */ (document.getElementById('rates-problems'));
  banner.append(Object.assign(document.createElement('li'), { textContent: "This site's newer rates could not load. Check your connection and reload." }));
  banner.hidden = false;
}

showToday();
const body = document.getElementById('lookup');
startShell(body ? showAddedRates(body).catch(warnOfMissingRates) : undefined);

// Chromium saves a link's file without asking the service worker, so offline it would find nothing.
addEventListener('click', (event) => {
  const link = event.target instanceof Element && event.target.closest('a[download]');
  if (!(link instanceof HTMLAnchorElement)) return;
  event.preventDefault();
  download(link);
});
