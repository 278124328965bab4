import { startShell } from './shell.js';

startShell();

// Chromium saves a link's file without asking the service worker, so offline it would find nothing.
for (const link of /** @type {NodeListOf<HTMLAnchorElement>} */ (document.querySelectorAll('a[download]'))) {
  link.addEventListener('click', async (event) => {
    event.preventDefault();
    const response = await fetch(link.href).catch(() => undefined);
    const href = response?.ok ? URL.createObjectURL(await response.blob()) : link.href;
    Object.assign(document.createElement('a'), { href, download: link.pathname.split('/').pop() }).click();
  });
}
