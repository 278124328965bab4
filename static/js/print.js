// Turns a page into a document for printing: folds are opened, and each control becomes a line of text.

/** A pasted column is cut to this many characters. */
const LONGEST = 1500;

/** @type {HTMLElement | undefined} */
let facts;
/** @type {HTMLElement | undefined} */
let caveats;
/** @type {Element[]} */
let opened = [];
/** @type {(() => void) | undefined} Puts the page's own title back. */
let restoreTitle;

/**
 * What a control says, as a name and a value. One that is blank says nothing.
 * @param {Element} control
 * @returns {[string, string] | undefined}
 */
function factOf(control) {
  const text = (/** @type {Element | null | undefined} */ element) => element?.textContent?.trim() ?? '';
  if (control.matches('.chosen')) return [text(control.closest('details')?.querySelector('summary')) || 'File', text(control.querySelector('strong'))];
  const { labels, value, type, checked, name } = /** @type {HTMLInputElement} */ (control);
  const label = text(labels?.[0]);
  // A switch between boxes, and the cells of a pasted file, are not facts about the answer.
  if (!label || !value || type === 'file' || /(_mode|-paste(-\d+)?)$/.test(name)) return undefined;
  if (control instanceof HTMLSelectElement) return [label, text(control.selectedOptions[0])];
  if (type === 'checkbox') return checked ? [label, 'Yes'] : undefined;
  if (type === 'radio') return checked ? [text(control.closest('fieldset')?.querySelector('legend')), label] : undefined;
  return [label, value.length > LONGEST ? `${value.slice(0, LONGEST)}…` : value];
}

/**
 * @param {string} tag
 * @param {(string | Node)[]} children
 */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** Heads the page, and names a saved PDF, with the title that the user has given their report. */
function applyTitle() {
  const [box, heading] = [document.querySelector('#report-title'), document.querySelector('h1')];
  const title = box instanceof HTMLInputElement ? box.value.trim() : '';
  if (!title || !heading) return;
  const [own, name] = [heading.textContent, document.title];
  heading.textContent = document.title = title;
  restoreTitle = () => {
    heading.textContent = own;
    document.title = name;
  };
}

/** Puts the later sections' warnings, and the notes that qualify the answer, on the first page beside it. */
function gatherCaveats() {
  const lead = [...document.querySelectorAll('.result > .answer:first-of-type > :is(.total, .warnings)')].pop();
  if (!lead) return;
  const list = (/** @type {string} */ className, /** @type {string[]} */ texts) =>
    texts.length ? [Object.assign(element('ul', ...texts.map((text) => element('li', text))), { className })] : [];
  const items = (/** @type {string} */ selector) => [...document.querySelectorAll(`.result > ${selector} > li`)];
  const warnings = items('.answer ~ .card:not(.no-print) > .warnings').map((item) => `${item.closest('.card')?.querySelector('h2')?.textContent}: ${item.textContent}`);
  const notes = items(':is(.answer:first-of-type, .assumptions) > .notes').map((item) => item.textContent ?? '');
  caveats = Object.assign(element('div', ...list('warnings', warnings), ...list('notes', notes)), { className: 'caveats' });
  lead.after(caveats);
}

function prepare() {
  const main = document.querySelector('main');
  if (facts || !main) return;
  applyTitle();
  gatherCaveats();
  opened = [...main.querySelectorAll('details:not([open], .extra)')];
  for (const fold of opened) fold.setAttribute('open', '');

  /** @type {Map<Element | null, HTMLElement[]>} The lines under each heading. */
  const groups = new Map();
  for (const control of main.querySelectorAll('input, select, textarea, .chosen')) {
    const fact = control.closest('.no-print, .bases') ? undefined : factOf(control);
    const heading = control.closest('details.titled, .card')?.querySelector('summary, h2') ?? null;
    if (fact) groups.set(heading, [...(groups.get(heading) ?? []), element('div', element('dt', fact[0]), element('dd', fact[1]))]);
  }
  const lists = [...groups].flatMap(([heading, lines]) => [...(heading ? [element('h3', heading.getAttribute('data-printed') ?? heading.textContent ?? '')] : []), element('dl', ...lines)]);
  facts = element('section', ...(lists.length ? [element('h2', 'What was entered'), ...lists] : []));
  facts.className = 'entered';
  main.append(facts);
}

function restore() {
  for (const fold of opened.splice(0)) fold.removeAttribute('open');
  facts?.remove();
  caveats?.remove();
  restoreTitle?.();
  facts = caveats = restoreTitle = undefined;
}

export function printAsDocument() {
  addEventListener('beforeprint', prepare);
  addEventListener('afterprint', restore);
  matchMedia('print').addEventListener('change', (event) => (event.matches ? prepare() : restore()));
}
