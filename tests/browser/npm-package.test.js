import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';
import { build, createServer } from 'vite';
import init, * as engine from '../../dist/embed/engine.js';
import { measureSizes } from '../../scripts/sizes.js';
import { fileReply } from '../../scripts/static-server.js';
import { browser, data, open, released, says, serve, total } from './support.js';

const BAKERY = { network: 'allgas', tariff: 'volume', from: '2011-07-01', to: '2011-09-30', gj: 250 };
const WATTLE = readFileSync(data('released/format-1.json'), 'utf8');
const SAVER = readFileSync(data('plans/own-1.json'), 'utf8');
/** The native test of the same file works this out as $527.44. */
const USAGE = { from: '2026-07-01', to: '2026-10-08', mj: 10000 };
const plans = await engine.loadPlans(SAVER);
await Promise.all([init(), init()]);

/** A project outside the checkout, with the package installed from its tarball. */
const app = mkdtempSync(path.join(tmpdir(), 'gas-tariff-app-'));
after(() => rmSync(app, { recursive: true, force: true }));
const write = (name, text) => writeFileSync(path.join(app, name), text);
const inApp = (command, ...rest) => execFileSync(command, rest, { cwd: app, encoding: 'utf8' });
write('package.json', '{ "type": "module" }');
inApp('npm', 'install', '--offline', '--no-audit', path.resolve('target/npm', readdirSync('target/npm').find((name) => /^gas-tariff-\d.*\.tgz$/.test(name))));

test('every download is within its budget', async (t) => {
  for (const { name, bytes, budget } of await measureSizes(browser)) {
    t.diagnostic(`${name}: ${bytes} of ${budget} bytes`);
    assert.ok(bytes > 0 && bytes <= budget, `${name} is ${bytes} bytes, and its budget is ${budget}`);
  }
});

test('the packaged engine matches every worked example', () => {
  for (const line of readFileSync(data('worked-examples.jsonl'), 'utf8').trim().split('\n')) {
    const { request, expect } = JSON.parse(line);
    const { days, ex_gst, gst, inc_gst } = engine.quote(request);
    assert.deepEqual({ days, ex_gst, gst, inc_gst }, expect);
  }
  assert.deepEqual(released.exports.split(' ').filter((name) => !(name in engine)), []);
});

test('a bad request throws a useful error and leaves the engine usable', () => {
  const circular = {};
  circular.gj = circular;
  for (const [request, code, field] of [
    [{ ...BAKERY, gjs: 1 }, 'unknown_field', 'gjs'],
    [{ ...BAKERY, mdq: NaN }, 'invalid_number', 'mdq'],
    [{ ...BAKERY, gj: 1e300 }, 'invalid_number', 'gj'],
    [{ ...BAKERY, from: new Date() }, 'invalid_date', 'from'],
    [{ ...BAKERY, services: new Map([['haircut', 1]]) }, 'unknown_service', 'services'],
    [undefined, 'invalid_json', 'request'],
    [circular, 'invalid_json', 'request'],
  ]) {
    assert.throws(() => engine.quote(request), (error) => error instanceof Error && error.code === code && error.field === field);
    assert.equal(engine.quote({ ...BAKERY, gj: 250.00000000000003 }).inc_gst, '2311.55');
  }
});

test('totals() answers each request in order, and a bad one stops no other', () => {
  const examples = readFileSync(data('worked-examples.jsonl'), 'utf8').trim().split('\n').map((line) => JSON.parse(line));
  const answers = engine.totals(examples.map(({ request }) => request));
  const flags = ({ estimated, proposed, minimum }) => ({ estimated, proposed, minimum });
  assert.deepEqual(answers, examples.map(({ request, expect }) => ({ ...expect, ...flags(engine.quote(request)) })));

  // (13,210.10 for the MDQ + 3,100 GJ of overrun × 15) × 1.1.
  const overrun = { network: 'envestra', tariff: 'D', zone: 'brisbane', from: '2011-07-01', to: '2011-07-31', mdq: '100', gj: '6200' };
  const [least, proposal] = engine.totals([overrun, { ...BAKERY, rates_of: '2014-15' }]);
  assert.deepEqual([least.inc_gst, least.minimum, least.proposed, proposal.minimum, proposal.proposed], ['65681.11', true, false, false, true]);

  const requests = Object.freeze([{ ...BAKERY, gj: -1 }, { ...BAKERY, to: new Date() }, null, BAKERY]);
  const [negative, instant, nothing, bakery] = engine.totals(requests);
  assert.deepEqual([negative, instant, nothing].map(({ error }) => `${error.code} ${error.field}`), ['out_of_range gj', 'invalid_date to', 'invalid_json request']);
  assert.match(negative.error.message, /cannot be negative/);
  assert.deepEqual(bakery, { days: 92, ex_gst: '2101.41', gst: '210.14', inc_gst: '2311.55', estimated: false, proposed: false, minimum: false });
  assert.deepEqual(engine.totals([]), []);
  assert.throws(() => engine.totals(BAKERY), { code: 'invalid_json', message: /list of requests/ });
});

test('schedules are listed, loaded and unloaded', () => {
  assert.equal(engine.schedules().length, 6);
  engine.loadSchedule(JSON.parse(WATTLE));
  assert.throws(() => engine.loadSchedule(WATTLE), { code: 'invalid_schedule', message: /also covers/ });
  assert.equal(engine.quote({ network: 'wattle', tariff: 'seasonal', from: '2023-09-21', to: '2023-10-05', gj: 30 }).ex_gst, '190.00');
  engine.unloadSchedules();
  assert.deepEqual(engine.networks().map((network) => network.id), ['allgas', 'atco', 'envestra']);
});

test('plans are ranked, priced and checked, and a bad one says why', async () => {
  assert.deepEqual([plans.rank(USAGE)[0].inc_gst, plans.rank(USAGE, { postcode: '4000' }), plans.rank(USAGE, { customer: 'business' })], ['527.44', [], []]);
  assert.deepEqual([527.44, '600'].map((billed) => plans.price('wattle-saver', USAGE, billed).agrees), [true, false]);
  assert.throws(() => plans.price('other', USAGE), { name: 'GasTariffError', field: 'plan' });
  assert.throws(() => plans.rank({ ...USAGE, mj: NaN }), { code: 'invalid_number' });
  await assert.rejects(engine.loadPlans({ plans: [] }), { code: 'invalid_file' });
  const summary = await engine.loadPlans({ planId: 'P' });
  assert.match(summary.rank(USAGE)[0].error.message, /not its summary/);
  assert.throws(() => summary.price('P', USAGE), { code: 'invalid_schedule' });
});

test("the manual's example of plans runs in plain Node from the tarball", () => {
  write('plans.js', [...readFileSync('docs/embed/javascript.md', 'utf8').matchAll(/```js\n(.*?)```/gs)][1][1]);
  assert.equal(inApp('node', 'plans.js'), '263.79\ntrue\n');
});

test("the manual's example runs in plain Node from the tarball", () => {
  write('manual.js', `${/```js\n(.*?)```/s.exec(readFileSync('docs/embed/javascript.md', 'utf8'))[1]}\nawait import('gas-tariff/widget');`);
  assert.match(inApp('node', 'manual.js'), /^2311\.55\n.*no_schedule/s);
});

test('the types describe real responses exactly, with no any', () => {
  const requests = [...released.requests.map(({ request }) => request), { network: 'allgas', from: '2011-07-01', to: '2011-07-01', services: { disconnection: 1 } }];
  write('types.ts', `import type { ErrorDetail, Totals, Network, PlanFile, Plans, Quote, QuoteRequest, Schedule } from 'gas-tariff'; import 'gas-tariff/widget';
    export const requests: QuoteRequest[] = ${JSON.stringify(requests)};
    export const quotes: Quote[] = ${JSON.stringify(requests.map((request) => engine.quote(request)))};
    export const totals: (Totals | { error: ErrorDetail })[] = ${JSON.stringify(engine.totals([BAKERY, { ...BAKERY, to: '2040-01-01' }, { ...BAKERY, to: '2016-01-01' }]))};
    export const networks: Network[] = ${JSON.stringify(engine.networks())};
    export const schedule: Schedule = ${WATTLE};
    export const file: PlanFile = ${SAVER};
    export const priced: ReturnType<Plans['price']> = ${JSON.stringify(plans.price('wattle-saver', USAGE, 1))};
    document.querySelector('gas-tariff-calculator')?.addEventListener('gas-tariff:quote', (event) => event.detail.inc_gst.length);`);
  assert.equal(inApp(path.resolve('node_modules/.bin/tsc'), '--strict', '--noEmit', '--module', 'nodenext', 'types.ts'), '');
  assert.doesNotMatch(readFileSync('npm/engine.d.ts', 'utf8') + readFileSync('npm/gas-tariff.d.ts', 'utf8'), /[:<|] ?any\b/);
});

test('React with TypeScript accepts the element, and checks its attributes', (t) => {
  const types = path.join(app, 'node_modules/@types');
  symlinkSync(path.resolve('node_modules/@types'), types);
  t.after(() => rmSync(types));
  write('app.tsx', `import 'gas-tariff/widget';
    export const good = <gas-tariff-calculator network="atco" gj={250} compact ongas-tariff:quote={(event) => event.detail.inc_gst.length} />;
    // @ts-expect-error There is no such theme.
    export const bad = <gas-tariff-calculator theme="pink" />;`);
  write('recipe.tsx', /```tsx\n(.*?)```/s.exec(readFileSync('docs/embed/widget.md', 'utf8'))[1]);
  assert.equal(inApp(path.resolve('node_modules/.bin/tsc'), '--strict', '--noEmit', '--module', 'nodenext', '--jsx', 'react-jsx', 'app.tsx', 'recipe.tsx'), '');
});

test('it runs in a Vite app, built and in development', async (t) => {
  write('index.html', '<!doctype html><h1></h1><output></output><gas-tariff-calculator></gas-tariff-calculator><script type="module" src="/main.js"></script>');
  write('main.js', `import init, { loadPlans, quote } from 'gas-tariff'; import 'gas-tariff/widget';
    loadPlans(${SAVER}).then((plans) => (document.querySelector('h1').textContent = plans.rank(${JSON.stringify(USAGE)})[0].inc_gst));
    init().then(() => (document.querySelector('output').textContent = quote(${JSON.stringify(BAKERY)}).inc_gst));`);
  await build({ root: app, logLevel: 'error' });
  const development = await (await createServer({ root: app, logLevel: 'error', server: { host: '127.0.0.1' } })).listen();
  t.after(() => development.close());
  for (const url of [await serve((file) => fileReply(path.join(app, 'dist'), file)), development.resolvedUrls.local[0]]) {
    const page = await open(t, url);
    await says(page.locator('output'), '2311.55');
    await total(page, '$106.28');
    await says(page.locator('h1'), '527.44');
    await page.locator('gas-tariff-calculator').evaluate((widget, plans) => Object.assign(widget, { plans }), SAVER);
    await says(page.locator('.total h2'), 'Wattle Energy, Saver');
  }
});
