// A plain static file server on the loopback address, for `make serve`, the tests and the benchmarks.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import path from 'node:path';

/** @type {Record<string, string>} */
export const TYPES = {
  '.css': 'text/css',
  '.csv': 'text/csv',
  '.gif': 'image/gif',
  '.html': 'text/html; charset=utf-8',
  '.ico': 'image/x-icon',
  '.jpg': 'image/jpeg',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain',
  '.wasm': 'application/wasm',
  '.webmanifest': 'application/manifest+json',
  '.webp': 'image/webp',
  '.xml': 'application/xml',
};

/** @typedef {{ status: number, headers: Record<string, string>, body: string | Buffer }} Reply */

/**
 * @param {string} root
 * @param {string} pathname
 * @returns {Promise<Reply>}
 */
export async function fileReply(root, pathname) {
  try {
    // Normalising from the root removes any "..".
    const file = path.join(root, path.normalize(`/${decodeURIComponent(pathname)}`), pathname.endsWith('/') ? 'index.html' : '');
    return { status: 200, headers: { 'content-type': TYPES[path.extname(file)] ?? 'application/octet-stream' }, body: await readFile(file) };
  } catch {
    return { status: 404, headers: { 'content-type': 'text/plain' }, body: 'Not found' };
  }
}

/**
 * @param {(pathname: string) => Reply | Promise<Reply>} reply
 * @param {number} port Zero is any free port.
 * @returns {Promise<{ origin: string, close(): void }>}
 */
export function listen(reply, port = 0) {
  const server = createServer(async (request, response) => {
    const { status, headers, body } = await reply((request.url ?? '/').split('?')[0]);
    response.writeHead(status, { 'access-control-allow-origin': '*', 'cache-control': 'no-cache', ...headers }).end(body);
  });
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return new Promise((resolve, reject) => {
    server.once('error', reject).listen(port, '127.0.0.1', () => {
      resolve({ origin: `http://127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (server.address()).port}`, close });
    });
  });
}
