// Gives the generator the host's folder and the kit. Every decision about the site is the generator's.
import { closeSync, existsSync, openSync, readdirSync, readFileSync, readSync, statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { initSync, Kit } from '#wasm/generator';
import { reasonFor } from './terminal.js';

/** The installed package's folder. */
export const PACKAGE = fileURLToPath(new URL('.', import.meta.url));

/** @typedef {Parameters<Kit['build']>[0]} Folder */
/** @typedef {Map<string, Uint8Array>} Files */

/** @type {Kit | undefined} */
let kit;

function loadKit() {
  const folder = path.join(PACKAGE, 'kit');
  initSync({ module: readFileSync(path.join(folder, 'assets/generator.wasm')) });
  const loaded = new Kit();
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const file = path.join(folder, name);
    if (statSync(file).isFile()) loaded.add(name.replaceAll(path.sep, '/'), readFileSync(file));
  }
  return loaded;
}

/**
 * A file's bytes, up to one more than it may have.
 * @param {string} file
 * @param {number} most
 */
function firstBytes(file, most) {
  // Opening a pipe would wait for ever.
  if (!statSync(file).isFile()) throw new Error('it is not a file');
  const [descriptor, bytes] = [openSync(file, 'r'), Buffer.alloc(most + 1)];
  try {
    return bytes.subarray(0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

/**
 * @param {string} directory
 * @returns {Folder}
 */
export function folderAt(directory) {
  const rates = path.join(directory, 'rates');
  return {
    read(name, most) {
      try {
        return firstBytes(path.join(directory, name), most);
      } catch (error) {
        throw reasonFor(error);
      }
    },
    rates: () => (existsSync(rates) ? readdirSync(rates) : []),
  };
}

/**
 * The site and its warnings or, if it cannot be built, its errors.
 * @param {Folder} folder
 * @param {{ directory: string, url?: string, isPreview?: boolean }} options `directory` starts each message.
 * @returns {{ files?: Files, messages: string[] }}
 */
export function generate(folder, { directory, url, isPreview = false }) {
  kit ??= loadKit();
  // The wasm cannot recover from an error that is thrown through it.
  const names = folder.rates();
  const [files, messages] = kit.build({ ...folder, rates: () => names }, url, isPreview);
  return { files, messages: messages.map(([file, text]) => `${path.join(directory, file)}: ${text}`) };
}
