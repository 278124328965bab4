// Serves a preview from memory, and builds it again whenever the host's files change.
import { statSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { unescape } from 'node:querystring';
import { TYPES } from '../../scripts/static-server.js';
import { folderAt, generate } from './generate.js';
import { Failure, reasonFor, report, tell } from './terminal.js';

const USUAL_PORT = 4141;
const CHECK_MILLISECONDS = 500;
const IMPORTER = 'schedules.html';
/** With these settings the importer has every network, for a site that cannot be built until it has rates. */
const DEFAULT_FOLDER = { read: () => Buffer.from('format = 1'), rates: () => [] };

/** @param {string} text */
const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

class Preview {
  /** @type {import('./generate.js').Files | undefined} The last site that could be built. */
  #files;
  /** @type {import('./generate.js').Files | undefined} */
  #fallback;
  /** @type {string[]} */
  #errors = [];
  /** @type {Set<string>} The host's files that the last build read. */
  #read = new Set();
  #stamp = '';
  #directory;

  /** @param {string} directory */
  constructor(directory) {
    this.#directory = directory;
  }

  /** @param {string[]} names */
  #stampOf(names) {
    const stampOf = (/** @type {string} */ name) => statSync(path.join(this.#directory, name), { throwIfNoEntry: false })?.ctimeMs;
    return JSON.stringify([names, [...this.#read].map(stampOf)]);
  }

  /** Builds the site, unless nothing has changed. */
  refresh() {
    const [directory, folder] = [this.#directory, folderAt(this.#directory)];
    /** @type {typeof folder.read} */
    const read = (name, most) => (this.#read.add(name), folder.read(name, most));
    try {
      const stamp = this.#stampOf(folder.rates());
      if (stamp === this.#stamp) return;
      const [isFirst, known] = [!this.#stamp, this.#read.size];
      const { files, messages } = generate({ ...folder, read }, { directory, isPreview: true });
      // A file that was saved during the build still counts as changed, unless the build was the first to read it.
      this.#stamp = known === this.#read.size ? stamp : this.#stampOf(folder.rates());
      this.#files = files ?? this.#files;
      this.#errors = files ? [] : messages;
      report(files ? 'warning' : 'error', messages);
      if (files && !isFirst) tell('Built again. Reload the page to see the changes.');
    } catch (error) {
      const message = `${/** @type {NodeJS.ErrnoException} */ (error).path ?? directory}: ${reasonFor(error)}.`;
      if (this.#errors[0] !== message) report('error', (this.#errors = [message]));
      this.#stamp = '';
    }
  }

  /**
   * The file at a path. A page has any errors at its top. Until the site can be built, the importer is the only page.
   * @param {string} name
   */
  file(name) {
    const isPage = name.endsWith('.html');
    if (isPage) this.refresh();
    if (isPage && !this.#files && name !== IMPORTER) return undefined;
    const files = this.#files ?? (this.#fallback ??= generate(DEFAULT_FOLDER, { directory: '', isPreview: true }).files);
    const bytes = files?.get(name);
    if (!bytes || !isPage || this.#errors.length === 0) return bytes;
    const what = this.#files ? 'This is the last version that could be built.' : 'The site cannot be built yet, but you can import a notice here.';
    const items = [what, ...this.#errors].map((text) => `<li>${escaped(text)}</li>`).join('');
    return Buffer.from(bytes).toString().replace('<h1>', () => `<ul class="warnings build-errors" role="alert">${items}</ul><h1>`);
  }

  get hasSite() {
    return this.#files !== undefined;
  }
}

/**
 * @param {Preview} preview
 * @param {import('node:http').IncomingMessage} request
 * @param {import('node:http').ServerResponse} response
 */
function respond(preview, request, response) {
  const answer = (/** @type {number} */ status, /** @type {string | Uint8Array} */ body, type = 'text/plain', headers = {}) =>
    response.writeHead(status, { 'content-type': type, 'cache-control': 'no-store', ...headers }).end(body);
  // Rates may be private until they are published, so a site whose name leads here must not read them.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? '')) return answer(403, 'Open the preview at 127.0.0.1 or localhost.');
  const name = unescape(String(request.url).split('?')[0]).replace(/\/$/, '/index.html').slice(1);
  const body = preview.file(name);
  if (body) return answer(200, body, TYPES[path.extname(name)] ?? 'application/octet-stream');
  return name.endsWith('.html') && !preview.hasSite ? answer(307, '', undefined, { location: `/${IMPORTER}` }) : answer(404, 'Not found');
}

/**
 * @param {string} directory
 * @param {number} [port]
 */
export async function serve(directory, port) {
  const preview = new Preview(directory);
  preview.refresh();
  const server = createServer((request, response) => respond(preview, request, response));
  const listen = (/** @type {number} */ at) => new Promise((resolve, reject) => server.once('error', reject).listen(at, '127.0.0.1', () => resolve(undefined)));
  await listen(port ?? USUAL_PORT).catch(() => {
    if (port === undefined) return listen(0);
    throw new Failure(`Port ${port} is in use, or not allowed. Choose another with --port, or leave that out.`);
  });
  setInterval(() => preview.refresh(), CHECK_MILLISECONDS);
  const origin = `http://127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (server.address()).port}`;
  tell(`The preview is at ${origin}/\nTo import a notice, open ${origin}/${IMPORTER}\nCtrl-C stops it.`);
}
