// Carries the visitor's last calculation from page to page of one tab, as the fragment of its link.

/** The number is the version of what is stored. Other copies of the site may share the origin. */
const KEY = `gas-tariff:figures:1:${new URL('..', import.meta.url).pathname}`;

/** @type {string | undefined} The figures on this page, if it has a calculator. */
let own;

/** The fragment of the last calculation, or nothing. Storage may be blocked. */
export function lastFigures() {
  try {
    return own ?? sessionStorage.getItem(KEY) ?? '';
  } catch {
    return '';
  }
}

function follow() {
  try {
    if (own !== undefined) sessionStorage.setItem(KEY, own);
  } catch {
    // This page's own links still carry them.
  }
  const figures = lastFigures();
  for (const link of document.querySelectorAll('a[data-follows]')) {
    link.setAttribute('href', `${link.getAttribute('href')?.split('#')[0]}${figures && `#${figures}`}`);
  }
}

/** @param {string} fragment */
export function keepFigures(fragment) {
  own = fragment;
  follow();
}

export function followFigures() {
  follow();
  // A page that Back restores does not run again.
  addEventListener('pageshow', follow);
}
