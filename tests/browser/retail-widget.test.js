import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { build } from 'esbuild';
import { host, lastEvent, script, set, TAG } from './host.js';
import { csvFile, data, fill, headline, open, says, site, total } from './support.js';

const SAVER = readFileSync(data('plans/own-1.json'), 'utf8');
/** 100 days, which the plan prices at $527.44: see the native test of the same file. */
const BILL = { from: '1/7/2026', to: '8/10/2026', mj: '10000' };
/** 100 × 1.00 + 10,000 × 0.05 = 600, or $660 with GST. */
const REGULATORS = { data: { planId: 'R@1&2', displayName: '<img src=x>', gasContract: { pricingModel: 'SINGLE_RATE', tariffPeriod: [
  { startDate: '01-01', endDate: '12-31', rateBlockUType: 'singleRate', dailySupplyCharge: '1', singleRate: { rates: [{ unitPrice: '0.05' }] } },
] } } };
const files = { '/plans.json': SAVER, '/more.json': JSON.stringify(REGULATORS), '/frame-host.js': readFileSync('dist/embed/frame-host.js') };
const element = (attributes) => `${script()}<${TAG} ${attributes}></${TAG}>`;
const recipes = (language) => [...readFileSync('docs/embed/widget.md', 'utf8').matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, 'gs'))].map(([, code]) => code.replaceAll('https://example.com/', site));

test('it shows the whole price of plans in either format under a strict CSP, and their text stays text', async (t) => {
  const from = new URL(site).origin;
  const policy = `default-src 'none'; img-src 'self'; script-src ${from} 'wasm-unsafe-eval'; connect-src 'self' ${from}; require-trusted-types-for 'script'`;
  const attributes = 'plans="/plans.json /more.json" heading="<b>Ours</b>" cta-url="/join/{plan}" network-share';
  const page = await host(t, element(attributes), { files, headers: { 'content-security-policy': policy } });
  await headline(page, /^Example \$[\d,.]+ a year/);
  await fill(page, BILL);
  await lastEvent(page, 'network', { inc_gst: '120.78', label: null });
  await total(page, '$527.44');
  await says(page.locator('[part=heading]'), '<b>Ours</b>');
  await fill(page, { plan: 'R@1&2' });
  await lastEvent(page, 'year_inc_gst', '2409.00');
  await says(page.locator('.total h2'), '<img src=x>');
  assert.equal(await page.getByRole('link', { name: 'Choose this plan' }).getAttribute('href'), `${page.url()}join/R%401%262`);
  await fill(page, { plan: 'wattle-saver', postcode: '4000' });
  await total(page, '$660.00');
  await fill(page, { gas_mode: 'meter' });
  await says(page.locator('.no-total'), /Heating value: Fill this in/);
});

test('its attributes are live, an invalid one shows no price, and it changes mode', async (t) => {
  const page = await host(t, element('plans="/plans.json" from="2026-07-01" to="2026-10-08" lock="period"'), { files });
  await fill(page, { mj: '10000' });
  await set(page, { heading: 'New' });
  await says(page.locator('[part=heading]'), 'New');
  for (const [name, value, code] of [['cta-url', 'javascript:void 0', 'invalid_value'], ['plan', 'x', 'invalid_value'], ['hide', 'mdq', 'unknown_field']]) {
    await set(page, { [name]: value });
    await lastEvent(page, 'field', name);
    await lastEvent(page, 'code', code);
    assert.deepEqual([await page.locator('.amount').count(), await page.locator(TAG).evaluate((widget) => widget.price)], [0, null]);
    await page.locator(TAG).evaluate((widget, name) => widget.removeAttribute(name), name);
    await fill(page, { mj: '10000' });
    await total(page, '$527.44');
  }
  await set(page, { plans: '/gone.json' });
  await lastEvent(page, 'code', 'load_failed');
  await page.locator(TAG).evaluate((widget, plans) => Object.assign(widget, { plans }), REGULATORS);
  await total(page, '$660.00');
  await page.locator(TAG).evaluate((widget) => ['plans', 'from', 'to', 'lock'].forEach((name) => Object.assign(widget, { plans: null }).removeAttribute(name)));
  await total(page, '$106.28');
});

test("the manual's recipes work, in a plain page and in React", async (t) => {
  const plain = await host(t, recipes('html').find((html) => html.includes('plans=')), { files });
  const contents = `${recipes('tsx')[0].replace("import 'gas-tariff/widget';", '').replace(/import type .*/, '')}
    import { StrictMode } from 'react'; import { createRoot } from 'react-dom/client';
    createRoot(document.querySelector('#root')).render(<StrictMode><Quote plans={${SAVER}} /></StrictMode>);`;
  const app = await build({ stdin: { contents, loader: 'tsx', resolveDir: '.' }, bundle: true, write: false, jsx: 'automatic' });
  const react = await host(t, `${script()}<div id="root"></div><script type="module" src="/app.js"></script>`, { files: { '/app.js': app.outputFiles[0].text } });
  for (const page of [plain, react]) {
    await fill(page, BILL);
    await says(page.locator('output'), '$527.44');
  }
});

test("the builder's snippets show the retailer's plans, and the frame's button leads to the host", async (t) => {
  const page = await open(t, `${site}retailers.html`);
  await fill(page, { mode: 'retail', 'cta-url': '/join?plan={plan}', 'cta-text': 'Join', 'network-share': true });
  await total(page.locator('#preview'), '$866.12');
  await page.setInputFiles('#plans-file', csvFile(SAVER, 'plans.json'));
  await says(page.locator('#preview .total h2'), 'Wattle Energy, Saver');
  const pasted = await host(t, await page.innerText('#snippet'), { files });
  await fill(page, { kind: 'iframe' });
  const framed = await host(t, await page.innerText('#snippet'), { files });
  for (const [top, scope] of [[pasted, pasted], [framed, framed.frameLocator('iframe')]]) {
    await fill(scope, BILL);
    await lastEvent(top, 'inc_gst', '527.44');
    assert.equal(await scope.getByRole('link', { name: 'Join' }).getAttribute('href'), `${top.url()}join?plan=wattle-saver`);
  }
});
