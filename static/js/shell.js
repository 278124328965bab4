// What every page does around its own content: working offline, and offering a new release.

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

/** Call it once the page's own content is up, so that caching never delays the first result. */
export function startShell() {
  // The fragment holds the calculation, so the skip link must not replace it.
  document.querySelector('.skip')?.addEventListener('click', (event) => {
    event.preventDefault();
    document.getElementById('main')?.focus();
  });
  // Without HTTPS, or in some private windows, there is no service worker and the site only works online.
  if ('serviceWorker' in navigator) keepOffline().catch(() => {});
}

/**
 * Draws a page's app in place of its placeholder, or says why it cannot.
 * @param {Promise<unknown>} loading
 * @param {(page: string, parent: HTMLElement) => void} start
 */
export async function startApp(loading, start) {
  const [app, placeholder] = [document.getElementById('app'), document.getElementById('loading')];
  if (!app || !placeholder) return;
  try {
    await loading;
    start(app.dataset.page ?? '', app);
    placeholder.remove();
  } catch (error) {
    placeholder.textContent = 'This page could not load its calculator. Check your connection and reload. The tables under Rates work without it.';
    console.error(error);
  }
  setTimeout(startShell, 300);
}
