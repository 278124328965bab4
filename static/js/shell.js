// What every page does around its own content: working offline, offering a new release, printing, and
// carrying the visitor's figures.
import { isRecent } from './embed/recent.js';
import { followFigures } from './figures.js';
import { printAsDocument } from './print.js';
import { site } from './setup.js';

const root = new URL('..', import.meta.url);

/** @param {() => void} apply */
function offerUpdate(apply) {
  const banner = document.getElementById('update');
  const button = banner?.querySelector('button');
  if (!banner || !button) return;
  banner.hidden = false;
  button.onclick = apply;
}

async function keepOffline() {
  const workers = navigator.serviceWorker;
  let [controlled, asked] = [workers.controller !== null, false];
  // Another tab may hold unsaved work, so only the tab that asked reloads unprompted.
  workers.addEventListener('controllerchange', () => {
    if (asked) location.reload();
    else if (controlled) offerUpdate(() => location.reload());
    controlled = true;
  });
  const registration = await workers.register(new URL('sw.js', root), { updateViaCache: 'none' });
  const offerWaiting = () => {
    if (!registration.waiting || !registration.active) return;
    offerUpdate(() => {
      asked = true;
      if (registration.waiting) registration.waiting.postMessage('take over');
      else location.reload();
    });
  };
  const watch = () => registration.installing?.addEventListener('statechange', offerWaiting);
  const check = () => document.hidden || registration.update().catch(() => {});
  registration.addEventListener('updatefound', watch);
  document.addEventListener('visibilitychange', check);
  watch();
  offerWaiting();
  if (controlled) await check();
}

/** Where the answer is above the boxes, a change in its height must not move the box that is being typed in. */
function keepTypingSteady() {
  const main = document.querySelector('main');
  /** @type {{ box: Element, top: number } | undefined} */
  let typing;
  const mark = () => {
    const box = document.activeElement;
    typing = box?.matches('.inputs :is(input:not([type=file]), select, textarea)') ? { box, top: box.getBoundingClientRect().top } : undefined;
  };
  for (const type of ['focusin', 'input', 'scroll']) addEventListener(type, mark, true);
  const steady = () => {
    if (typing?.box === document.activeElement && typing) scrollBy({ top: typing.box.getBoundingClientRect().top - typing.top, behavior: 'instant' });
  };
  if (main) new ResizeObserver(steady).observe(main);
}

/** @param {Promise<unknown>} [content] Caching waits for it, so as never to delay the first result. */
export function startShell(content = Promise.resolve()) {
  followFigures();
  printAsDocument();
  keepTypingSteady();
  // The fragment holds the calculation, so the skip link must not replace it.
  document.querySelector('.skip')?.addEventListener('click', (event) => {
    event.preventDefault();
    document.getElementById('main')?.focus();
  });
  // Without HTTPS, or in some private windows, there is no service worker and the site only works online.
  if ('serviceWorker' in navigator && !site.isPreview) content.then(keepOffline).catch(() => {});
}

/**
 * Draws a page's app in place of its placeholder, or says why it cannot.
 * @param {() => Promise<unknown>} load
 * @param {(page: string, parent: HTMLElement) => void} start
 */
export function startApp(load, start) {
  const [app, placeholder] = [document.getElementById('app'), document.getElementById('loading')];
  if (!app || !placeholder || !isRecent()) return;
  const draw = async () => {
    try {
      await load();
      start(app.dataset.page ?? '', app);
      placeholder.remove();
    } catch (error) {
      placeholder.textContent = `This page could not load its calculator. Check your connection and reload.${site.sections.includes('rates') ? ' The tables under Rates work without it.' : ''}`;
      console.error(error);
    }
    await new Promise((resolve) => setTimeout(resolve, 300));
  };
  startShell(draw());
}
