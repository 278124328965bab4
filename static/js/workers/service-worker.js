// Keeps one whole build for offline use. A new build is cached whole beside it, and takes over only
// when the visitor accepts or has closed every tab. The host's own rates change between builds, so
// they come from the network whenever it answers.
import { addressOf, listedIn, MOST_FILES, RATES_FOLDER, RATES_LIST } from '../rates-list.js';

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { build, files, later, rates, forAddedRates } = OFFLINE_SETUP;
const scope = worker.registration.scope;
/** Other copies of the site may share the origin, each under its own path. */
const prefix = `gas-tariff ${scope} `;
const cacheName = prefix + build;
/** How long the network has to answer for rates that are cached. */
const PATIENCE_MILLISECONDS = 3000;

/**
 * Fails if the host is part-way through a deployment. Assets are named by their contents, and each
 * page names its build.
 * @param {string} file
 * @returns {Promise<[URL, Response]>}
 */
async function fetchOwn(file) {
  const url = new URL(file, scope);
  const response = await fetch(url, { cache: file.startsWith('assets/') ? 'default' : 'reload' });
  const body = await response.blob();
  const isPage = file.endsWith('.html');
  if (!response.ok || (isPage ? !(await body.text()).includes(build) : body.type.startsWith('text/html'))) {
    throw new Error(`${file} is not from build ${build}`);
  }
  // A response that was redirected cannot answer a navigation, but a copy of it can.
  return [url, new Response(body, { headers: response.headers })];
}

/**
 * The host's response, even a 404. If the host does not answer, the cached response.
 * @param {string | URL} url
 */
async function fetchRates(url) {
  const cache = await caches.open(cacheName);
  const cached = await cache.match(url);
  const fresh = fetch(url, { cache: 'no-cache' }).then(async (response) => {
    if (response.status >= 500) return cached ?? response;
    await cache.put(url, response.clone());
    return response;
  });
  if (!cached) return fresh;
  /** @type {Promise<Response>} */
  const stale = new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS, cached));
  return Promise.race([fresh.catch(() => cached), stale]);
}

async function install() {
  const responses = await Promise.all(files.map(fetchOwn));
  const cache = await caches.open(cacheName);
  await Promise.all(responses.map(([url, response]) => cache.put(url, response)));
  const names = await listedIn(await fetchRates(new URL(RATES_LIST, scope)));
  await Promise.allSettled(names.slice(0, MOST_FILES).map((name) => fetchRates(addressOf(name, scope))));
  if (names.some((name) => !rates.includes(name))) await Promise.allSettled(forAddedRates.map(async (file) => cache.put(...(await fetchOwn(file)))));
}

async function activate() {
  const old = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all(old.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {Request} request */
async function respond(request) {
  const path = request.url.split(/[?#]/)[0];
  if (path.startsWith(scope + RATES_FOLDER)) return fetchRates(path);
  const cache = await caches.open(cacheName);
  // Some hosts serve page.html as /page.
  const cached = (await cache.match(path.endsWith('/') ? `${path}index.html` : path)) ?? (await cache.match(`${path}.html`));
  // Pages that embed the widget show no update prompt, so they always get the host's current files.
  if (path.startsWith(`${scope}embed/`)) return fetch(request).catch(() => cached ?? Response.error());
  if (cached || !later.includes(path.slice(scope.length))) return cached ?? fetch(request);
  const [url, response] = await fetchOwn(path.slice(scope.length));
  await cache.put(url, response.clone());
  return response;
}

worker.addEventListener('install', (event) => event.waitUntil(install()));
worker.addEventListener('activate', (event) => event.waitUntil(activate()));
worker.addEventListener('message', (event) => event.data === 'take over' && worker.skipWaiting());
worker.addEventListener('fetch', (event) => {
  if (event.request.method === 'GET' && event.request.url.startsWith(scope)) event.respondWith(respond(event.request));
});
