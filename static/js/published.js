// Fetches the tariff files that were put in the site after it was built, and reports any that cannot be used.
import { borrowed } from './borrow.js';
import { addressOf, listedIn, MOST_FILES, RATES_FOLDER, RATES_LIST } from './rates-list.js';
import { builtRates, site } from './setup.js';

const root = new URL('..', import.meta.url);
const MOST_MILLISECONDS = 10_000;

/** @type {typeof import('./generator.js').load} */
const borrowGenerator = borrowed('{{generator.js}}');

/**
 * @typedef {object} Published
 * @property {string} name
 * @property {URL} url
 * @property {string} json
 * @property {string} [replaces] The file of that name that the site was built with.
 */

/** @param {URL} url */
const get = (url) => fetch(url, { cache: 'no-cache', signal: AbortSignal.timeout(MOST_MILLISECONDS) });

/**
 * @param {string} file
 * @param {unknown} why
 */
function report(file, why) {
  const banner = document.getElementById('rates-problems');
  if (!banner) return;
  banner.hidden = false;
  banner.append(Object.assign(document.createElement('li'), { textContent: `This site's file ${file} was left out, so some of the site's rates may be missing or old. ${why}` }));
}

/**
 * Each new or changed file as JSON, in the order of the list. It never fails.
 * @returns {Promise<Published[]>}
 */
export async function fetchPublished() {
  const unreachable = 'The file could not be fetched. Check your connection and reload.';
  /** @param {string} name */
  const fetchOne = async (name) => {
    const url = addressOf(name, root);
    const replaces = site.rates.find((built) => built.name === name)?.json;
    try {
      const response = await get(url);
      if (!response.ok || response.headers.get('content-type')?.startsWith('text/html')) throw `The file is listed in ${RATES_LIST}, but is not there.`;
      const bytes = new Uint8Array(await response.arrayBuffer());
      const text = new TextDecoder().decode(bytes);
      if (text === replaces) return [];
      const isJson = /^\s*\{/.test(text) && !text.includes('\ufffd');
      return [{ name, url, replaces, json: isJson ? text : (await borrowGenerator()).tariffJson(bytes) }];
    } catch (why) {
      // The site has its own copy of a file that it was built with.
      if (!replaces || typeof why === 'string') report(RATES_FOLDER + name, typeof why === 'string' ? why : unreachable);
      return [];
    }
  };
  try {
    const response = await get(new URL(RATES_LIST, root));
    if (response.status >= 500) throw response;
    const names = await listedIn(response);
    if (names.length > MOST_FILES) report(RATES_FOLDER + names[MOST_FILES], `The files listed after it were left out too, because the limit is ${MOST_FILES} files.`);
    return (await Promise.all(names.slice(0, MOST_FILES).map(fetchOne))).flat();
  } catch {
    report(RATES_LIST, unreachable);
    return [];
  }
}

/**
 * Passes the files to a bundle, and returns those that it accepted.
 * @param {Published[]} files
 * @param {(json: string, replaces?: string) => string | undefined} publish Returns a file's error, if it has one.
 */
export function publishAll(files, publish) {
  return files.filter(({ name, json, replaces }) => {
    const problem = publish(json, replaces);
    if (problem) report(RATES_FOLDER + name, problem);
    return !problem;
  });
}

/**
 * The site as it would be if it were built again with these files, and those of them that it accepts.
 * @param {Published[]} files
 */
export async function rebuildWith(files) {
  const rebuilt = new (await borrowGenerator()).Rebuilt(site.networks, builtRates, site.sections);
  return { rebuilt, accepted: publishAll(files, (json, replaces) => rebuilt.publish(json, replaces)) };
}
