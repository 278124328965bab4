// Fetches the tariff files that the site's host publishes, and reports any that cannot be used.
import { addressOf, listedIn, MOST_FILES, RATES_FOLDER, RATES_LIST } from './rates-list.js';

const root = new URL('..', import.meta.url);
const MOST_MILLISECONDS = 10_000;

/** @typedef {{ name: string, url: URL, json: string }} Published */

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
 * Each file as JSON, in the order of the list. It never fails.
 * @param {(bytes: Uint8Array) => Promise<string>} toJson Converts a file in any other form, or throws its problem.
 * @returns {Promise<Published[]>}
 */
export async function fetchPublished(toJson) {
  const unreachable = 'The file could not be fetched. Check your connection and reload.';
  /** @param {string} name */
  const fetchOne = async (name) => {
    const url = addressOf(name, root);
    try {
      const response = await get(url);
      if (!response.ok || response.headers.get('content-type')?.startsWith('text/html')) throw `The file is listed in ${RATES_LIST}, but is not there.`;
      const bytes = new Uint8Array(await response.arrayBuffer());
      const text = new TextDecoder().decode(bytes);
      return [{ name, url, json: /^\s*\{/.test(text) && !text.includes('\ufffd') ? text : await toJson(bytes) }];
    } catch (why) {
      report(RATES_FOLDER + name, typeof why === 'string' ? why : unreachable);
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
 * @param {(json: string) => string | undefined} publish Returns a file's error, if it has one.
 */
export function publishAll(files, publish) {
  return files.filter(({ name, json }) => {
    const problem = publish(json);
    if (problem) report(RATES_FOLDER + name, problem);
    return !problem;
  });
}
