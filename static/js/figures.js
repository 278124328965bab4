// Carries the visitor's last calculation from page to page of one tab, as the fragment of its link.

import { FIGURES, read, write } from './storage.js';

/** @type {string | undefined} The figures on this page, if it has a calculator. */
let own;

/** The fragment of the last calculation, or an empty string. */
export const lastFigures = () => own ?? read(FIGURES) ?? '';

function follow() {
  // If storage is blocked, this page's own links still carry the figures.
  if (own !== undefined) write(FIGURES, own);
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
