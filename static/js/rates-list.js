// The list of the tariff files that a host publishes. The pages and the service worker both read it.

export const RATES_FOLDER = 'rates/';
export const RATES_LIST = `${RATES_FOLDER}index.txt`;
export const MOST_FILES = 200;

/**
 * The names in the list. A host that answers for every address with a page has no list.
 * @param {Response} response
 */
export async function listedIn(response) {
  const bytes = new Uint8Array(response.ok ? await response.arrayBuffer() : []);
  // Windows PowerShell writes UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes).trim();
  const lines = text.startsWith('<') ? [] : text.split(/[\r\n]+/).map((line) => line.trim());
  return [...new Set(lines.filter((line) => line && !line.startsWith('#') && line !== 'index.txt'))];
}

/**
 * The path of a listed file, from the top of the site. No name leads out of the folder.
 * @param {string} name
 */
export const pathOf = (name) => RATES_FOLDER + name.split(/[/\\]/).filter((part) => !/^\.*$/.test(part)).join('/');

/**
 * @param {string} name
 * @param {string | URL} root The site's address.
 */
export const addressOf = (name, root) => new URL(pathOf(name).split('/').map(encodeURIComponent).join('/'), root);
