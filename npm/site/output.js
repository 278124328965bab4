// Puts a built site in its folder: all of it or none of it, and never over a file that it did not write.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { listedIn, pathOf, RATES_LIST } from '../../static/js/rates-list.js';
import { Failure } from './terminal.js';

/** Lists what the last build wrote, with a digest of each file. */
const RECORD = '.gas-tariff-site.json';
const RECORD_FORMAT = 1;
/** `gas-tariff publish-plans` writes this after a build, and the next build leaves it alone. */
const PLAN_INDEX = 'plans/index.json';

/** @typedef {import('./generate.js').Files} Files */

/** @param {Uint8Array} bytes */
const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

/**
 * @param {string} out
 * @returns {Map<string, string>}
 */
function lastBuild(out) {
  const file = path.join(out, RECORD);
  if (!existsSync(file)) return new Map();
  const text = readFileSync(file, 'utf8');
  try {
    const { format, files } = JSON.parse(text);
    const isInside = (/** @type {string} */ name) => name.split(/[/\\]/).every((part) => !/^\.*$/.test(part));
    if (format === RECORD_FORMAT && Object.keys(files).every(isInside)) return new Map(Object.entries(files));
  } catch {
    // It is refused below.
  }
  throw new Failure(`${file}: it is damaged, or from a later gas-tariff-site. Build into an empty folder.`);
}

/**
 * Refuses to lose rates that were put straight into the built site, unless the host's folder now has them.
 * @param {string} out
 * @param {Files} files
 * @param {Map<string, string>} last
 * @param {(json: Uint8Array) => boolean} isBuiltIn Whether the host's folder has a file with these bytes.
 */
async function checkAddedRates(out, files, last, isBuiltIn) {
  const list = path.join(out, RATES_LIST);
  for (const name of existsSync(list) ? await listedIn(new Response(readFileSync(list))) : []) {
    const [listed, file] = [pathOf(name), path.join(out, pathOf(name))];
    if (!existsSync(file)) continue;
    const bytes = readFileSync(file);
    if ([last.get(listed), digest(files.get(listed) ?? new Uint8Array())].includes(digest(bytes))) continue;
    if (!isBuiltIn(bytes)) throw new Failure(`${file}: it was added or changed by hand, and this build would drop its rates. Move it to the rates folder beside site.toml, or delete it.`);
    last.set(listed, digest(bytes));
  }
}

/**
 * Makes every change or, if one fails, undoes those before it.
 * @param {string} out
 * @param {Map<string, Uint8Array | undefined>} changes A file with no bytes is removed.
 */
function apply(out, changes) {
  const made = mkdirSync(out, { recursive: true });
  const staging = mkdtempSync(path.join(out, '.building-'));
  /** @type {(() => void)[]} */
  const undo = made ? [() => rmSync(made, { recursive: true })] : [];
  const move = (/** @type {string} */ from, /** @type {string} */ to) => {
    const folder = mkdirSync(path.dirname(to), { recursive: true });
    if (folder) undo.push(() => rmSync(folder, { recursive: true }));
    renameSync(from, to);
    undo.push(() => renameSync(to, from));
  };
  try {
    const steps = [...changes].map(([name, bytes], at) => ({ file: path.join(out, name), bytes, spare: path.join(staging, String(at)) }));
    for (const { bytes, spare } of steps) if (bytes) writeFileSync(spare, bytes);
    for (const { file, bytes, spare } of steps) {
      if (existsSync(file)) move(file, `${spare}.old`);
      if (bytes) move(spare, file);
    }
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw error;
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/**
 * @param {string} out
 * @param {Files} files
 * @param {(json: Uint8Array) => boolean} isBuiltIn
 */
export async function writeSite(out, files, isBuiltIn) {
  const last = lastBuild(out);
  await checkAddedRates(out, files, last, isBuiltIn);
  /** @type {Map<string, Uint8Array | undefined>} */
  const changes = new Map();
  // Names that differ only in case are one file on some disks, so what goes must go first.
  for (const name of last.keys()) if (!files.has(name)) changes.set(name, undefined);
  const isOwn = new Set([...last.keys()].map((name) => name.toLowerCase()));
  for (const [name, bytes] of files) {
    const file = path.join(out, name);
    const there = existsSync(file) ? readFileSync(file) : undefined;
    if (there && (name === PLAN_INDEX || (there.equals(bytes) && last.has(name)))) continue;
    if (there && !there.equals(bytes) && !isOwn.has(name.toLowerCase())) {
      throw new Failure(`${file}: gas-tariff-site did not write it, and will not overwrite it. Build into an empty folder, or move that file.`);
    }
    changes.set(name, bytes);
  }
  const record = { format: RECORD_FORMAT, files: Object.fromEntries([...files].map(([name, bytes]) => [name, digest(bytes)])) };
  apply(out, changes.set(RECORD, Buffer.from(`${JSON.stringify(record, null, 2)}\n`)));
  for (const folder of new Set([...last.keys()].map(path.dirname))) {
    try {
      rmdirSync(path.join(out, folder));
    } catch {
      // It still has files.
    }
  }
}
