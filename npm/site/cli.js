#!/usr/bin/env node
// The command gas-tariff-site. It exits with 2 on any error.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { folderAt, generate, PACKAGE } from './generate.js';
import { init } from './init.js';
import { writeSite } from './output.js';
import { serve } from './serve.js';
import { Failure, reasonFor, report, tell } from './terminal.js';

const HELP = `Builds a site of gas network tariffs from DIR/site.toml and the tariff files in DIR/rates.

  gas-tariff-site init DIR     Start a site in DIR
      --github-pages           Add a workflow that publishes it on GitHub Pages

  gas-tariff-site serve DIR    Preview it on this computer, and import notices
      --port NUMBER            The port to use

  gas-tariff-site build DIR    Write the whole site
      -o, --output OUT         The folder to write. The default is DIR/public
      --url ADDRESS            The site's address, in place of the one in site.toml

Without DIR, it uses the current folder.`;

const OPTIONS = /** @type {const} */ ({
  'github-pages': { type: 'boolean' },
  port: { type: 'string' },
  output: { type: 'string', short: 'o' },
  url: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'V' },
});
const OPTIONS_OF = new Map([['init', ['github-pages']], ['serve', ['port']], ['build', ['output', 'url']]]);
const SEE_HELP = 'Run gas-tariff-site --help to see the commands.';

/**
 * A path with its links followed, whether or not all of it exists yet.
 * @param {string} file
 * @returns {string}
 */
const real = (file) => (existsSync(file) || path.dirname(file) === file ? realpathSync.native(file) : path.join(real(path.dirname(file)), path.basename(file)));

/**
 * @param {string} directory
 * @param {string} out
 * @param {string} [url]
 */
async function build(directory, out, url) {
  const folder = folderAt(directory);
  const { files, messages } = generate(folder, { directory, url });
  report(files ? 'warning' : 'error', messages);
  if (!files) throw new Failure(`The site was not built, and ${out} has not changed.`);
  const [source, target] = [directory, out].map((one) => path.join(real(path.resolve(one)), path.sep));
  if (source === target || target.startsWith(path.join(source, 'rates', path.sep))) {
    throw new Failure(`${out} holds the files that the site is built from. Name another folder with -o, such as ${path.join(directory, 'public')}.`);
  }
  const isBuiltIn = (/** @type {Uint8Array} */ bytes) => folder.rates().some((name) => /^[^.~].*\.(toml|json)$/i.test(name) && Buffer.compare(folder.read(`rates/${name}`, bytes.length), bytes) === 0);
  await writeSite(out, files, isBuiltIn);
  const pages = [...files.keys()].filter((name) => name.endsWith('.html') && !name.startsWith('embed/'));
  tell(`Built ${pages.length} pages in ${out}. Copy that folder to your web server.`);
}

function readArguments() {
  try {
    return parseArgs({ options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new Failure(`${/** @type {Error} */ (error).message.split(/\.\s/)[0]}. ${SEE_HELP}`);
  }
}

async function run() {
  const { values, positionals } = readArguments();
  const [command, directory = '.', extra] = positionals;
  if (values.version) return tell(`gas-tariff-site ${JSON.parse(readFileSync(path.join(PACKAGE, 'package.json'), 'utf8')).version}`);
  if (values.help || command === 'help') return tell(HELP);
  const allowed = OPTIONS_OF.get(command);
  if (!allowed) throw new Failure(`${command ? `There is no command '${command}'.` : 'Name a command.'}\n\n${HELP}`);
  const stray = extra ?? Object.keys(values).filter((name) => !allowed.includes(name)).map((name) => `--${name}`)[0];
  if (stray !== undefined) throw new Failure(`${command} does not take '${stray}'. ${SEE_HELP}`);
  if (command === 'init') return init(directory, values['github-pages'] ?? false);
  if (!existsSync(path.join(directory, 'site.toml'))) {
    throw new Failure(`${path.join(directory, 'site.toml')}: it is not there. Name the folder that has it, or start one with: gas-tariff-site init ${directory}`);
  }
  if (command === 'build') return build(directory, values.output || path.join(directory, 'public'), values.url);
  const port = values.port === undefined ? undefined : Number(values.port);
  if (values.port !== undefined && !(/^\d+$/.test(values.port) && Number(port) < 65536)) throw new Failure(`'${values.port}' is not a port. Use a number, such as 8000.`);
  return serve(directory, port);
}

run().catch((error) => {
  report('error', [error instanceof Failure || !error.path ? (error.message ?? String(error)) : `${error.path}: ${reasonFor(error)}.`]);
  process.exitCode = 2;
});
