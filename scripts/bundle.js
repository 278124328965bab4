// Turns a folder of wasm-bindgen's output into the package gas-tariff-site, and then has that package build
// the project's own site in the same folder. It is Trunk's post-build hook, and `make serve` gives it folders
// of its own.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const [staging = String(process.env.TRUNK_STAGING_DIR), output = 'target/gas-tariff-site'] = process.argv.slice(2);
const glue = 'target/web';
/** What every site is made from. The generator chooses among these files, and finishes the scripts. */
const kit = `${output}/kit`;
/** A browser that is too old to run the widget can still parse this, and so can say that it is. */
const FOR_OLD_BROWSERS = { target: 'es2020' };

/**
 * Moves a bundle's glue to where `#wasm/*` imports find it, and returns its wasm.
 * @param {string} name
 */
function unstage(name) {
  const staged = (/** @type {string} */ ending) => path.join(staging, `gas-tariff-app-${name}${ending}`);
  // Each loader names its own wasm. The glue's fallback would send bundlers after a file that is gone.
  const script = readFileSync(staged('.js'), 'utf8').replace(/new URL\('[\w-]+_bg\.wasm', import\.meta\.url\)/, 'undefined');
  writeFileSync(`${glue}/${name}.js`, script);
  renameSync(staged('.d.ts'), `${glue}/${name}.d.ts`);
  return readFileSync(staged('_bg.wasm'));
}

/**
 * @param {string} entry
 * @param {Record<string, unknown>} constants The values of those in `static/js/build.d.ts`.
 * @param {import('esbuild').BuildOptions} options
 */
async function bundle(entry, constants = {}, options = {}) {
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  const built = await build({ entryPoints: [entry], bundle: true, format: 'esm', minify: true, write: false, define, ...options });
  return built.outputFiles?.[0].text ?? '';
}

/**
 * @param {string} name
 * @param {string | Buffer} contents
 */
const write = (name, contents) => writeFileSync(`${kit}/${name}`, contents);

/** @param {string[]} REQUEST_FIELDS */
async function siteAssets(REQUEST_FIELDS) {
  for (const name of ['site', 'tools', 'retail', 'static', 'retailers', 'lent-tools', 'generator', 'workers/worker', 'workers/notice']) {
    write(`assets/${path.basename(name)}.js`, await bundle(`static/js/${name}.js`, { REQUEST_FIELDS }));
  }
  write('assets/old-browser.js', await bundle('static/js/old-browser.js', {}, { format: 'iife', target: 'es5' }));
  write('assets/site.css', await bundle('static/css/site.css'));
  write('sw.js', await bundle('static/js/workers/service-worker.js', {}, { format: 'iife' }));
}

/**
 * Other sites link to these by name, so the names are fixed and a query tells builds apart.
 * @param {string[]} REQUEST_FIELDS
 */
async function embeds(REQUEST_FIELDS) {
  const external = ['node:*', './retail.js'];
  // The white space stays, because the comments that steer other bundlers would go with it.
  const forBundlers = { minify: false, minifyIdentifiers: true, minifySyntax: true, external };
  const WIDGET_CSS = await bundle('static/css/widget.css');
  const loaders = [
    { name: 'gas-tariff', bytes: wasm.widget, options: { ...FOR_OLD_BROWSERS, external } },
    { name: 'engine', bytes: wasm.engine, options: forBundlers },
    { name: 'retail', bytes: wasm.retail, options: forBundlers },
  ];
  for (const { name, bytes, options } of loaders) {
    const WASM_FILE = `./${name}.wasm?v=${createHash('sha256').update(bytes).digest('hex').slice(0, 12)}`;
    write(`embed/${name}.wasm`, bytes);
    write(`embed/${name}.js`, await bundle(`static/js/embed/${name}.js`, { WASM_FILE, WIDGET_CSS, REQUEST_FIELDS }, options));
  }
  write('embed/frame.js', await bundle('static/js/embed/frame.js', { REQUEST_FIELDS }, FOR_OLD_BROWSERS));
  write('embed/frame-host.js', await bundle('static/js/embed/frame-host.js', { REQUEST_FIELDS }));
  write('embed/package.json', '{ "type": "module" }\n');
  for (const file of ['frame.html', 'engine.d.ts', 'gas-tariff.d.ts']) cpSync(`npm/${file}`, `${kit}/embed/${file}`);
}

async function command() {
  writeFileSync(`${output}/cli.js`, await bundle('npm/site/cli.js', {}, { platform: 'node', minify: false }), { mode: 0o755 });
  cpSync('npm/site/templates', `${output}/templates`, { recursive: true });
  cpSync('npm/site/README.md', `${output}/README.md`);
  cpSync('LICENSE', `${output}/LICENSE`);
  const version = /^version = "(.+)"$/m.exec(readFileSync('Cargo.toml', 'utf8'))?.[1];
  writeFileSync(`${output}/package.json`, JSON.stringify({ ...JSON.parse(readFileSync('npm/site/manifest.json', 'utf8')), version }, null, 2));
}

rmSync(output, { recursive: true, force: true });
for (const folder of [glue, `${kit}/assets`, `${kit}/embed`]) mkdirSync(folder, { recursive: true });
const IN_PAGES = ['site', 'tools', 'retail', 'worker', 'notice', 'generator'];
const wasm = Object.fromEntries([...IN_PAGES, 'widget', 'engine'].map((name) => [name, unstage(name)]));
for (const name of IN_PAGES) write(`assets/${name}.wasm`, wasm[name]);
for (const name of ['icons', 'plans']) cpSync(`static/${name}`, `${kit}/${name}`, { recursive: true });
cpSync('tariffs/examples/plans.json', `${kit}/examples/plans.json`);

/** @type {typeof import('#wasm/generator')} */
const generator = await import(pathToFileURL(`${glue}/generator.js`).href);
generator.initSync({ module: wasm.generator });
await siteAssets(generator.requestFields());
await embeds(generator.requestFields());
await command();

rmSync(staging, { recursive: true });
const address = process.env.SITE_URL ? ['--url', process.env.SITE_URL] : [];
execFileSync(process.execPath, [`${output}/cli.js`, 'build', 'static', '-o', staging, ...address], { stdio: 'inherit' });
