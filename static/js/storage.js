// All that the pages' scripts keep in the browser. apps/web/src/storage.rs has what the wasm keeps, and
// the service worker has its own cache of the build, under names that start with `gas-tariff ` and its scope.

/**
 * @template {'local' | 'session' | 'cache' | 'database'} Area
 * @typedef {object} Family
 * @property {string} prefix
 * @property {number} [version] Absent if each value states its own format.
 * @property {Area} area
 */

/** @type {Family<'session'>} The fragment of the link to the visitor's last calculation. */
export const FIGURES = { prefix: 'gas-tariff:figures:', version: 1, area: 'session' };
/** @type {Family<'local'>} The user's own schedules. Only the wasm writes them. */
export const SCHEDULES = { prefix: 'gas-tariff:schedule:', area: 'local' };
/** @type {Family<'cache'>} The retail plans that have been fetched. */
export const PLANS = { prefix: 'gas-tariff:plans:', version: 1, area: 'cache' };
/** @type {Family<'database'>} Files that are kept between visits, such as the audit's site list. */
export const FILES = { prefix: 'gas-tariff:files:', version: 1, area: 'database' };

const OBJECT_STORE = 'files';

/**
 * A versioned name ends with the site's path, because other copies of the site may share the origin.
 * @param {{ prefix: string, version?: number }} family
 */
const nameOf = ({ prefix, version }) => (version ? `${prefix}${version}:${new URL('..', import.meta.url).pathname}` : prefix);

/**
 * Returns undefined if storage is blocked or full.
 * @template T
 * @param {Family<'local' | 'session'>} family
 * @param {(storage: Storage) => T} act
 */
function withStorage({ area }, act) {
  try {
    return act(area === 'local' ? localStorage : sessionStorage);
  } catch {
    return undefined;
  }
}

/** @param {Family<'local' | 'session'>} family One that has a single key. */
export const read = (family) => withStorage(family, (storage) => storage.getItem(nameOf(family)));

/**
 * @param {Family<'local' | 'session'>} family One that has a single key.
 * @param {string} text
 */
export const write = (family, text) => withStorage(family, (storage) => storage.setItem(nameOf(family), text));

/**
 * The text under each of a family's keys, in the order of the keys.
 * @param {Family<'local' | 'session'>} family
 * @returns {string[]}
 */
export function readAll(family) {
  const entries = withStorage(family, (storage) => Object.entries(storage)) ?? [];
  return entries.filter(([key]) => key.startsWith(nameOf(family))).sort().map(([, text]) => text);
}

/**
 * There is no cache without HTTPS, or in some private windows.
 * @param {Family<'cache'>} family
 */
export const openCache = async (family) => globalThis.caches?.open(nameOf(family)).catch(() => undefined);

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
const resultOf = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

/**
 * Makes one request of a family's IndexedDB database. It rejects if storage is blocked.
 * @template T
 * @param {Family<'database'>} family
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest<T>} act
 */
export async function withStore(family, mode, act) {
  const opening = indexedDB.open(nameOf(family));
  opening.onupgradeneeded = () => opening.result.createObjectStore(OBJECT_STORE);
  const database = await resultOf(opening);
  return resultOf(act(database.transaction(OBJECT_STORE, mode).objectStore(OBJECT_STORE))).finally(() => database.close());
}
