// Turns a folder of wasm-bindgen's output into the site: scripts and styles named by their contents,
// the embeddable files, the static pages, and last the service worker's list. It is Trunk's
// post-build hook, and `make serve` gives it a folder of its own.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const staging = process.argv[2] ?? process.env.TRUNK_STAGING_DIR;
const glue = 'target/web';
/** The pages hold this until the digest of the whole build is known. */
const BUILD_PLACEHOLDER = '__BUILD__';
/** A browser that is too old to run the widget can still parse this, and so can say that it is. */
const FOR_OLD_BROWSERS = { target: 'es2020' };

/**
 * Runs a program, and returns what it prints.
 * @param {string} program
 * @param {string[]} args
 */
function run(program, args) {
  return execFileSync(program, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

/**
 * Builds the generator of the static pages. `GENERATOR_FLAGS` lets Cargo reuse another build's libraries.
 * @returns {string} The program's path.
 */
function buildGenerator() {
  const flags = process.env.GENERATOR_FLAGS?.split(' ').filter(Boolean) ?? [];
  const messages = run('cargo', ['build', '--quiet', '--locked', ...flags, '--example', 'pages', '--message-format=json-render-diagnostics']);
  return messages.trim().split('\n').map((line) => JSON.parse(line).executable).find(Boolean);
}

const generator = buildGenerator();
const REQUEST_FIELDS = JSON.parse(run(generator, ['fields']));

/** @param {(string | Buffer)[]} parts */
function digest(...parts) {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex').slice(0, 12);
}

/**
 * Writes a file whose name changes with its contents, so that no cache can mix two builds.
 * @param {string} name
 * @param {string | Buffer} contents
 */
function asset(name, contents) {
  const { name: stem, ext } = path.parse(name);
  const file = `assets/${stem}-${digest(contents)}${ext}`;
  writeFileSync(path.join(staging, file), contents);
  return file;
}

/**
 * Moves a bundle's glue to where `#wasm/*` imports find it, and returns its wasm.
 * @param {string} name
 */
function unstage(name) {
  const staged = (/** @type {string} */ ending) => path.join(staging, `gas-tariff-app-${name}${ending}`);
  const wasm = readFileSync(staged('_bg.wasm'));
  // Each loader names its own wasm. The glue's fallback would send bundlers after a file that is gone.
  const script = readFileSync(staged('.js'), 'utf8').replace(/new URL\('[\w-]+_bg\.wasm', import\.meta\.url\)/, 'undefined');
  writeFileSync(`${glue}/${name}.js`, script);
  renameSync(staged('.d.ts'), `${glue}/${name}.d.ts`);
  for (const ending of ['.js', '_bg.wasm', '_bg.wasm.d.ts']) rmSync(staged(ending), { force: true });
  return wasm;
}

/**
 * @param {string} entry A file in `static/`.
 * @param {Record<string, unknown>} constants The values of those in `static/js/build.d.ts`.
 * @param {import('esbuild').BuildOptions} options
 */
async function bundle(entry, constants = {}, options = {}) {
  const values = Object.entries({ REQUEST_FIELDS, ...constants });
  const define = Object.fromEntries(values.map(([name, value]) => [name, JSON.stringify(value)]));
  const built = await build({ entryPoints: [`static/${entry}`], bundle: true, format: 'esm', minify: true, write: false, define, ...options });
  return built.outputFiles?.[0].text ?? '';
}

/**
 * @param {Buffer} retailWasm
 * @returns {Promise<Record<string, string>>} The path of each asset that a page links to.
 */
async function siteAssets(retailWasm) {
  const retail = asset('retail.wasm', retailWasm);
  const [site, tools, worker, notice] = ['site', 'tools', 'worker', 'notice'].map((name) => asset(`${name}.wasm`, unstage(name)));
  const beside = (/** @type {string} */ file) => `./${path.basename(file)}`;
  const workerScript = asset('worker.js', await bundle('js/workers/worker.js', { WASM_FILE: beside(worker) }));
  const noticeScript = asset('notice.js', await bundle('js/workers/notice.js', { WASM_FILE: beside(notice) }));
  const LENT_TOOLS_FILE = beside(asset('lent-tools.js', await bundle('js/lent-tools.js', { WASM_FILE: beside(tools) })));
  return {
    'site.wasm': site,
    'tools.wasm': tools,
    'retail.wasm': retail,
    'retail.js': asset('retail.js', await bundle('js/retail.js', { WASM_FILE: beside(retail), LENT_TOOLS_FILE })),
    'site.js': asset('site.js', await bundle('js/site.js', { WASM_FILE: beside(site), LENT_TOOLS_FILE })),
    'tools.js': asset('tools.js', await bundle('js/tools.js', { WASM_FILE: beside(tools), WORKER_FILE: beside(workerScript), NOTICE_FILE: beside(noticeScript) })),
    'static.js': asset('static.js', await bundle('js/static.js', { LENT_TOOLS_FILE })),
    'old-browser.js': asset('old-browser.js', await bundle('js/old-browser.js', {}, { format: 'iife', target: 'es5' })),
    'retailers.js': asset('retailers.js', await bundle('js/retailers.js', { LENT_TOOLS_FILE })),
    'site.css': asset('site.css', await bundle('css/site.css')),
  };
}

/**
 * Other sites link to these by name, so the names are fixed and a query tells builds apart.
 * @param {Buffer} retail
 */
async function embeds(retail) {
  const write = (/** @type {string} */ name, /** @type {string | Buffer} */ contents) => writeFileSync(path.join(staging, 'embed', name), contents);
  const [widget, engine] = [unstage('widget'), unstage('engine')];
  write('gas-tariff.wasm', widget);
  write('engine.wasm', engine);
  write('retail.wasm', retail);
  const external = ['node:*', './retail.js'];
  write('gas-tariff.js', await bundle('js/embed/gas-tariff.js', { WASM_FILE: `./gas-tariff.wasm?v=${digest(widget)}`, WIDGET_CSS: await bundle('css/widget.css') }, { ...FOR_OLD_BROWSERS, external }));
  // The white space stays, because the comments that steer other bundlers would go with it.
  const forBundlers = { minify: false, minifyIdentifiers: true, minifySyntax: true, external };
  write('engine.js', await bundle('js/embed/engine.js', { WASM_FILE: `./engine.wasm?v=${digest(engine)}` }, forBundlers));
  write('retail.js', await bundle('js/embed/retail.js', { WASM_FILE: `./retail.wasm?v=${digest(retail)}` }, forBundlers));
  write('frame.js', await bundle('js/embed/frame.js', {}, FOR_OLD_BROWSERS));
  write('frame-host.js', await bundle('js/embed/frame-host.js'));
  write('package.json', '{ "type": "module" }\n');
  for (const file of ['frame.html', 'engine.d.ts', 'gas-tariff.d.ts']) copyFileSync(`npm/${file}`, path.join(staging, 'embed', file));
}

async function serviceWorker() {
  const entries = readdirSync(staging, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const files = entries.map((entry) => path.relative(staging, path.join(entry.parentPath, entry.name)).replaceAll(path.sep, '/')).sort();
  const id = digest(...files.map((file) => readFileSync(path.join(staging, file))));
  for (const page of files.filter((file) => file.endsWith('.html')).map((file) => path.join(staging, file))) {
    writeFileSync(page, readFileSync(page, 'utf8').replace(BUILD_PLACEHOLDER, id));
  }
  const later = files.filter((file) => file.startsWith('assets/notice-'));
  const used = files.filter((file) => !later.includes(file) && (!/^(embed\/|rates\/|plans\/|sitemap|robots)/.test(file) || /^embed\/gas-tariff\.(js|wasm)$/.test(file)));
  writeFileSync(path.join(staging, 'sw.js'), await bundle('js/workers/service-worker.js', { BUILD: id, FILES: used, LATER_FILES: later }, { format: 'iife' }));
}

for (const folder of [glue, `${staging}/assets`, `${staging}/embed`]) mkdirSync(folder, { recursive: true });
for (const name of ['icons', 'rates', 'plans', 'manifest.webmanifest']) cpSync(`static/${name}`, path.join(staging, name), { recursive: true });
cpSync('tariffs/examples/plans.json', path.join(staging, 'examples/plans.json'));
const retail = unstage('retail');
const assets = await siteAssets(retail);
await embeds(retail);
run(generator, ['write', staging, JSON.stringify(assets)]);
await serviceWorker();
