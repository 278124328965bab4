import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { build } from 'esbuild';
import { fileReply } from '../../scripts/static-server.js';
import { host, lastEvent, script, set, TAG } from './host.js';
import { data, eventually, fill, headline, open, released, says, serve, site, total } from './support.js';

const BAKERY = 'network="allgas" tariff="volume" from="2011-07-01" to="2011-09-30" gj="250"';
const element = (attributes = BAKERY) => `<${TAG} ${attributes}></${TAG}>`;
const WATTLE = readFileSync(data('released/format-1.json'), 'utf8');

test('two lines work from another origin and sub-path, under a strict CSP, and touch nothing of the host', async (t) => {
  const from = new URL(site).origin;
  const policy = `default-src 'none'; img-src 'self'; script-src ${from} 'wasm-unsafe-eval'; connect-src ${from}; require-trusted-types-for 'script'`;
  const before = (page) => page.addInitScript(() => (window.known = Object.getOwnPropertyNames(window)));
  const page = await host(t, script() + element('network="allgas" tariff="volume"'), { headers: { 'content-security-policy': policy }, before });
  await total(page, '$101.16');
  await fill(page, { mj: '250,000' });
  await lastEvent(page, 'inc_gst', '2311.55');
  const traces = await page.evaluate(async () => [
    Object.getOwnPropertyNames(window).filter((name) => !window.known.includes(name) && name !== 'known' && !name.startsWith('__p')),
    location.hash, localStorage.length + sessionStorage.length, document.cookie, await navigator.serviceWorker.getRegistrations(), await caches.keys(),
    document.styleSheets.length + document.adoptedStyleSheets.length,
  ]);
  assert.deepEqual(traces, [[], '', 0, '', [], [], 0]);
});

test('attributes are live, fields lock and hide, and errors are events', async (t) => {
  const page = await host(t, script() + element(`${BAKERY} lock="network tariff" hide="period services"`));
  await total(page, '$2,311.55');
  assert.deepEqual([await page.locator('#network').isDisabled(), await page.locator('#from, [name=period_mode], .guide').count()], [true, 0]);
  await fill(page, { gj: '0' });
  await set(page, { to: '2011-07-10' });
  await lastEvent(page, 'inc_gst', '6.09');
  await set(page, { 'rates-of': '2014-15' });
  await lastEvent(page, 'inc_gst', '7.77');
  await set(page, { gj: 'lots' });
  await lastEvent(page, 'code', 'invalid_number');
  assert.deepEqual([await page.locator('.amount').count(), await page.locator(TAG).evaluate((widget) => widget.quote)], [0, null]);
  await set(page, { gj: '1', lock: 'tarif' });
  await lastEvent(page, 'message', /Did you mean 'tariff'/);
});

test('an example figure is marked, and the guide never picks among zones', async (t) => {
  const page = await host(t, script() + element('network="allgas" tariff="volume"'));
  await headline(page, 'Example 2011-12 rates $101.16 including GST');
  await fill(page, { from: '1/2/2012', to: '29/2/2012', area: 'Brisbane, south of the river', use: 'large', mdq: '310', mhq: '22.5' });
  await headline(page, '2011-12 rates $9,477.86 to $22,849.55 including GST');
  await lastEvent(page, 'field', 'zone');
  await fill(page, { place: '2150' });
  await says(page.locator('.no-total'), /no rates here for that distributor/);
});

test('released attributes and parts are all there', async (t) => {
  const page = await host(t, script() + element());
  await total(page, '$2,311.55');
  const observed = await page.evaluate((tag) => customElements.get(tag).observedAttributes, TAG);
  assert.deepEqual(released.attributes.split(' ').filter((name) => !observed.includes(name)), []);
  for (const part of released.parts.split(' ')) assert.ok(await page.locator(`[part~="${part}"]`).count(), part);
});

test('several share one download and keep their own state, with the script loaded twice', async (t) => {
  const downloads = [];
  const before = (page) => page.on('request', (request) => request.url().includes('.wasm') && downloads.push(request.url()));
  const page = await host(t, script() + script().replace('.js', '.js?again') + element() + element() + element(), { before });
  await fill(page.locator(TAG).nth(1), { gas_mode: 'mj', mj: '0' });
  await total(page, '$2,311.55 $56.06 $2,311.55');
  await page.locator(TAG).first().evaluate((widget) => widget.remove());
  await fill(page.locator(TAG).nth(1), { gj: '4.5' });
  await total(page, '$56.06 $101.16');
  assert.equal(downloads.length, 1);
});

test('moving one keeps what was typed, and removing one leaks nothing', async (t) => {
  const before = (page) => page.addInitScript(() => {
    const original = WebAssembly.instantiateStreaming;
    WebAssembly.instantiateStreaming = (...given) => original(...given).then((made) => ((window.memory = made.instance.exports.memory), made));
  });
  const page = await host(t, `${script()}${element()}<div id="other"></div>`, { before });
  await fill(page, { gj: '0' });
  await page.evaluate(async (tag) => {
    const widget = document.querySelector(tag);
    document.querySelector('#other').append(widget);
    widget.remove();
    await new Promise((resolve) => setTimeout(resolve, 50));
    document.body.append(widget);
  }, TAG);
  await total(page, '$56.06');

  const session = await page.context().newCDPSession(page);
  const churn = async () => {
    const bytes = await page.evaluate(async (tag) => {
      for (let count = 0; count < 40; count++) {
        const widget = document.body.appendChild(document.createElement(tag));
        await new Promise((resolve) => widget.addEventListener('gas-tariff:quote', resolve));
        widget.remove();
      }
      await new Promise((resolve) => setTimeout(resolve, 100));
      return window.memory.buffer.byteLength;
    }, TAG);
    for (let pass = 0; pass < 3; pass++) await session.send('HeapProfiler.collectGarbage');
    return { bytes, ...(await session.send('Memory.getDOMCounters')) };
  };
  const [first, second] = [await churn(), await churn()];
  // Forty calculators hold thousands of nodes and megabytes.
  assert.ok(second.nodes - first.nodes < 40 && second.jsEventListeners - first.jsEventListeners < 40 && second.bytes - first.bytes <= 131_072, JSON.stringify([first, second]));
});

test('a wrong MIME type is harmless, and a missing wasm shows an error in the widget', async (t) => {
  let present = false;
  const origin = await serve(async (path) => (path.endsWith('.wasm') ? { ...(await fileReply('dist', present ? path : '/gone')), headers: { 'content-type': 'text/plain' } } : fileReply('dist', path)));
  const page = await host(t, script(`${origin}/`) + element());
  await says(page.getByRole('alert'), /could not load/);
  await lastEvent(page, 'code', 'load_failed');
  present = true;
  await page.getByRole('button', { name: 'Try again' }).click();
  await total(page, '$2,311.55');
});

test('hostile CSS stays out, a theme gets in, and it fits 300 px', async (t) => {
  const css = `html { font-size: 40px } * { color: red !important; font: italic 50px/5 serif !important; letter-spacing: 9px; text-transform: uppercase; direction: rtl; white-space: nowrap }
    input, select, div div, p { display: none !important } ${TAG} { --gas-tariff-accent: rgb(90, 20, 130); --text: red; width: 300px } ${TAG}::part(amount) { font-weight: 300 }`;
  const page = await host(t, `<style>${css}</style>${script()}${element()}${element(`${BAKERY} compact`)}`);
  await total(page, '$2,311.55 $2,311.55');
  const style = (selector, names) => page.locator(selector).first().evaluate((found, names) => names.map((name) => getComputedStyle(found)[name]), names);
  assert.deepEqual(await style('label[for=gj]', ['color', 'fontSize', 'fontStyle', 'letterSpacing', 'textTransform', 'direction']), ['rgb(22, 35, 43)', '16px', 'normal', 'normal', 'none', 'ltr']);
  assert.deepEqual([await style('.total', ['borderTopColor']), await style('.amount strong', ['fontWeight'])], [['rgb(90, 20, 130)'], ['300']]);
  const [full, compact] = await page.locator(TAG).evaluateAll((all) => all.map((widget) => [widget.scrollWidth, widget.offsetHeight]));
  assert.deepEqual([full[0], compact[0], compact[1] < full[1] * 0.6], [300, 300, true]);
});

test("a retailer's own schedules come by URL or property, and a bad one shows no total", async (t) => {
  const request = 'network="wattle" tariff="seasonal" from="2023-09-21" to="2023-10-05" gj="30"';
  const early = `<script>document.querySelector('#early').schedules = ${WATTLE}</script>`;
  const page = await host(t, `${script()}${element(`${request} schedules="/rates.json"`)}${element(`${request} id="early"`)}${early}`, { files: { '/rates.json': `[${WATTLE}]`, '/bad.json': '{"format": 1}' } });
  await total(page, '$209.00 $209.00');
  for (const [url, code] of [['/bad.json', 'invalid_schedule'], ['/gone.json', 'load_failed']]) {
    await set(page, { schedules: url });
    await lastEvent(page, 'code', code);
    await total(page, '$209.00');
  }
});

test('it works inside React', async (t) => {
  const contents = `import { StrictMode, useState } from 'react'; import { createRoot } from 'react-dom/client';
    function App() {
      const [[gj, setGj], [shown, setShown]] = [useState(250), useState('')];
      return <><button id="empty" onClick={() => setGj(0)}>Empty</button><output>{shown}</output>
        <${TAG} network="allgas" tariff="volume" from="2011-07-01" to="2011-09-30" gj={gj} ongas-tariff:quote={(event) => setShown(event.detail.inc_gst)} /></>;
    }
    createRoot(document.querySelector('#root')).render(<StrictMode><App /></StrictMode>);`;
  const app = await build({ stdin: { contents, loader: 'jsx', resolveDir: '.' }, bundle: true, write: false, jsx: 'automatic' });
  const page = await host(t, `${script()}<div id="root"></div><script src="/app.js"></script>`, { files: { '/app.js': app.outputFiles[0].text } });
  await says(page.locator('output'), '2311.55');
  await page.click('#empty');
  await says(page.locator('output'), '56.06');
});

test('the iframe sizes itself under a CSP without wasm, and messages from elsewhere are ignored', async (t) => {
  const frame = `<iframe data-gas-tariff width="400" src="${site}embed/frame.html#network=allgas&tariff=volume&accent=%235a1482"></iframe><iframe id="other" src="/other"></iframe>`;
  const files = { '/frame-host.js': readFileSync('dist/embed/frame-host.js'), '/other': '<p>Another frame' };
  const headers = { 'content-security-policy': `default-src 'self'; frame-src 'self' ${new URL(site).origin}` };
  const page = await host(t, `${frame}<script type="module" src="/frame-host.js"></script>`, { files, headers });
  const inner = page.frameLocator('[data-gas-tariff]');
  const fits = async () => (await inner.locator('html').evaluate((html) => Math.abs(html.offsetHeight - innerHeight))) <= 1;
  await lastEvent(page, 'inc_gst', '101.16');
  await eventually(fits, true);
  await fill(inner, { mj: 'x' });
  await lastEvent(page, 'code', 'invalid_number');
  await eventually(fits, true);

  const other = page.frames().find((candidate) => candidate.url().endsWith('/other'));
  await other.evaluate(() => {
    window.heard = [];
    addEventListener('message', (event) => window.heard.push(event.data));
    parent.postMessage({ type: 'gas-tariff:quote', detail: { inc_gst: 'from elsewhere' } }, '*');
    parent.frames[0].postMessage({ type: 'gas-tariff:hello' }, '*');
  });
  await fill(inner, { mj: '0' });
  await lastEvent(page, 'inc_gst', '56.06');
  assert.deepEqual([await other.evaluate(() => window.heard), await page.evaluate(() => window.events.some((event) => event.inc_gst === 'from elsewhere'))], [[], false]);
});

test("the retailers' page gives snippets that work as its preview does", async (t) => {
  const page = await open(t, `${site}retailers.html`);
  await fill(page, { site: 'allgas|volume|', fix: 'lock', accent: '#5a1482' });
  await total(page.locator('#preview'), '$101.16');
  const pasted = await host(t, await page.innerText('#snippet'));
  await fill(page, { kind: 'iframe' });
  const framed = await host(t, await page.innerText('#snippet'), { files: { '/frame-host.js': readFileSync('dist/embed/frame-host.js') } });
  for (const scope of [page.locator('#preview'), pasted, framed.frameLocator('iframe')]) {
    await total(scope, '$101.16');
    assert.equal(await scope.locator('#tariff').isDisabled(), true);
    assert.equal(await scope.locator('.total').evaluate((found) => getComputedStyle(found).borderTopColor), 'rgb(90, 20, 130)');
  }
});

test("the manual's themed widget works as printed", async (t) => {
  const snippets = [...readFileSync('docs/embed/widget.md', 'utf8').matchAll(/```html\n(.*?)```/gs)].map(([, html]) => html.replaceAll('https://example.com/', site));
  const page = await host(t, snippets.filter((html) => !html.includes('<iframe') && !/(schedules|plans)=/.test(html)).join(''));
  await says(page.locator('#network-part'), '101.16');
});

test("with a retailer's own rates it opens on them, marks its total as an example, and offers nothing hidden", async (t) => {
  const page = await host(t, script() + element('schedules="/rates.json" hide="rates-of estimate"'), { files: { '/rates.json': WATTLE } });
  await lastEvent(page, 'network', 'wattle');
  await lastEvent(page, 'example', true);
  assert.doesNotMatch(await page.locator('.result').textContent(), /your own|shipped/i);
  await fill(page, { from: '1/1/2040', to: '31/1/2040' });
  await says(page.locator('.no-total'), /^No rates for these dates No \w.* schedule covers 1 January 2040 to 31 January 2040\.$/);
});

test('an address of rates that hangs ends in an error', async (t) => {
  const origin = await serve(() => new Promise(() => {}));
  const before = (page) => page.addInitScript(() => {
    const timeout = AbortSignal.timeout.bind(AbortSignal);
    AbortSignal.timeout = (milliseconds) => timeout(milliseconds / 100);
  });
  const page = await host(t, script() + element(`schedules="${origin}/rates.json"`), { before });
  await lastEvent(page, 'code', 'load_failed');
  await says(page.getByRole('alert'), /could not load its rates/);
});

test("the iframe takes rates from the retailer's own site, by a relative address or a full one", async (t) => {
  const elsewhere = await serve(() => ({ status: 200, headers: {}, body: WATTLE }));
  const files = { '/frame-host.js': readFileSync('dist/embed/frame-host.js'), '/rates.json': `[${WATTLE}]` };
  const frame = (address) => `<iframe data-gas-tariff src="${site}embed/frame.html#network=wattle&tariff=seasonal&from=2023-09-21&to=2023-10-05&gj=30&schedules=${address}"></iframe>`;
  const page = await host(t, `${frame('/rates.json')}<script type="module" src="/frame-host.js"></script>`, { files });
  await eventually(() => page.evaluate(() => window.events.map((event) => event.inc_gst)), ['209.00']);
  await total((await host(t, frame(`${elsewhere}/rates.json`))).frameLocator('iframe'), '$209.00');
});
