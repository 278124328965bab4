import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { eventually, fill, focused, headline, HOME, open, press, says, site, total, visit } from './support.js';

const PHONE = { viewport: { width: 360, height: 700 } };

test("a householder starts from a postcode and ends with this quarter's estimate, at the top", async (t) => {
  const page = await open(t, site, PHONE);
  await page.locator('#place').waitFor();
  assert.deepEqual([await page.locator('.amount').count(), await page.locator('[aria-invalid=true]').count()], [0, 0]);
  await press(page, 'Show the charges');
  await says(page.locator('#place-error'), "Enter the property's postcode or MIRN, or choose its area.");
  await fill(page, { place: '4114' });
  await says(page.locator('.problems'), 'Choose your distributor.');
  await says(page.locator('.verdict'), /More than one distributor/);
  await fill(page, { distributor: 'allgas', use: 'home', mj: '1,800' });
  await press(page, 'Show the charges');
  // Carried forward from 2014-15, the rates are 1.0110 and 16.6293: 92 × 1.0110 + 1.8 × 16.6293 = 122.94.
  await headline(page, 'Estimate $135.23 including GST');
  await says(page.locator('.sentence'), /Allgas Energy.*1,800 MJ.*1 July 2026 to 30 September 2026/);
  await focused(page, 'result');
  await eventually(() => page.locator('.amount').evaluate((figure) => figure.getBoundingClientRect().top > 0 && figure.getBoundingClientRect().bottom < innerHeight), true);
  assert.doesNotMatch(await page.innerText('#result'), /GJ|\d{4}-\d\d-\d\d|\$\d+\.\d{3}/);
});

test('a place with no rates is told who its distributor is, and what can be done', async (t) => {
  const page = await open(t, site);
  await fill(page, { place: '2000' });
  await says(page.locator('.no-rates'), /no rates here for Jemena.*enter the rates/);
  await fill(page, { area: 'Somewhere else' });
  await says(page.locator('.verdict'), /No gas network is on record/);
  assert.equal(await page.locator('.no-rates, .amount').count(), 0);
});

test("someone with no rates here enters their distributor's, and comes back to their own bill", async (t) => {
  const page = await open(t, site);
  await fill(page, { place: '2150' });
  await page.getByRole('link', { name: 'Enter the rates' }).click();
  await press(page, 'Enter new rates');
  assert.equal(await page.inputValue('#draft-network'), 'jemena');
  await fill(page, { 'draft-network': 'Jemena Gas Networks', 'draft-paste-0': '$0.20 $20 $6 $5' });
  await press(page, 'Save and price a bill');
  await fill(page, { use: 'home', mj: '5000' });
  // 92 × 0.20 + 5 × 20, and its GST.
  await headline(page, '$130.24 including GST');
  assert.equal(await page.inputValue('#place'), '2150');
});

test('retyping the place loses none of the figures', async (t) => {
  const page = await open(t, site + HOME);
  await fill(page, { place: '40' });
  await page.reload();
  await total(page, '$106.28');
});

test('the suggested distributor clears when another distributor is chosen', async (t) => {
  const page = await open(t, site);
  await fill(page, { place: '4000', use: 'large', mdq: '100' });
  await says(page.locator('.verdict'), /Australian Gas Networks/);
  await fill(page, { network: 'allgas' });
  await says(page.locator('.verdict'), '');
  assert.deepEqual([await page.inputValue('#mhq'), await page.inputValue('#zone'), await page.locator('.amount').count()], ['', '', 0]);
});

test('an unknown zone shows each total, until one is chosen', async (t) => {
  const page = await open(t, site);
  await fill(page, { area: 'Brisbane, south of the river', use: 'large', from: '1/2/2012', to: '29/2/2012', mdq: '310', mhq: '22.5' });
  await total(page, '$9,477.86 to $22,849.55');
  await says(page.locator('.zones'), /quote your MIRN/);
  await press(page, 'Choose DZ03');
  await total(page, '$22,849.55');
});

test('the example is one tap away, and is marked until it is replaced', async (t) => {
  const page = await open(t, site);
  await press(page, 'See an example');
  // ATCO's are the rates that cover the quarter: 177.04 × 92 / 365 + 4.5 × 6.13 = 72.21
  await headline(page, 'Example $79.43 including GST');
  await page.reload();
  await fill(page, { mj: '900' });
  await says(page.locator('.example'), /Example values are used for the property\./);
  await press(page, 'These are my own figures');
  // 177.04 × 92 / 365 + 0.9 × 6.13 = 50.14
  await headline(page, '$55.15 including GST');
  await press(page, 'Start again');
  await focused(page, 'place');
  await eventually(() => page.url(), site);
});

test("the visitor's figures follow them through the menus", async (t) => {
  const page = await open(t, site + HOME);
  await fill(page, { network: 'allgas', tariff: 'demand', zone: 'DZ01', to: '31/7/2011', mdq: '200', mhq: '15' });
  await total(page, '$7,663.89');
  for (const name of ['Compare', 'Published rates', 'Glossary', 'Capacity']) await visit(page, name);
  await eventually(() => page.inputValue('#mdq'), '200');
  await page.locator('.masthead').getByRole('link', { name: 'Your bill' }).click();
  await total(page, '$7,663.89');
});

test('session storage in format 1 still opens', async (t) => {
  const page = await open(t, `${site}glossary.html`);
  const kept = JSON.parse(readFileSync('tests/data/released/session-1.json', 'utf8'));
  await page.evaluate((kept) => Object.entries(kept).forEach(([key, text]) => sessionStorage.setItem(key, text)), kept);
  await visit(page, 'Price a file');
  await total(page, '$2,311.55');
  await visit(page, 'Calculator');
  await total(page, '$106.28');
});

test('every page is in the sitemap with a description of its own, and every link leads somewhere', async (t) => {
  const pages = readdirSync('dist', { recursive: true }).filter((file) => file.endsWith('.html') && !file.startsWith('embed'));
  const listed = [...readFileSync('dist/sitemap.xml', 'utf8').matchAll(/<loc>https?:\/\/.*?\/([^<]*)<\/loc>/g)].map(([, path]) => path.replace(/(^|\/)$/, '$1index.html'));
  assert.deepEqual(listed.sort(), pages.sort());
  const released = 'index compare price audit capacity schedules vary retailers glossary tariffs/index tariffs/envestra-2011-12 tariffs/allgas-2006-07';
  assert.deepEqual(released.split(' ').filter((name) => !pages.includes(`${name}.html`)), []);

  const page = await open(t, undefined, { javaScriptEnabled: false });
  const [descriptions, links] = [new Set(), new Set()];
  for (const path of pages) {
    await page.goto(site + path);
    descriptions.add(await page.getAttribute('meta[name=description]', 'content'));
    for (const href of await page.locator('a').evaluateAll((all) => all.map((link) => link.href.split('#')[0]))) links.add(href);
  }
  assert.equal(descriptions.size, pages.length);
  for (const link of [...links].filter((link) => link.startsWith(site))) assert.equal((await fetch(link)).status, 200, link);
  await page.goto(`${site}tariffs/envestra-2011-12.html`);
  assert.match(await page.title(), /^Australian Gas Networks 2011-12/);
});

test('converted rates read as money, with their units in sight on a phone', async (t) => {
  const page = await open(t, `${site}tariffs/envestra-2011-12.html`, PHONE);
  await page.getByLabel('Including GST', { exact: true }).check();
  const text = await page.innerText('main');
  assert.match(text, /Where to get this year's[^]*\$70\.40\b/);
  assert.doesNotMatch(text, /\$[\d,]+\.(\d|\d\d0)\b/);
  assert.ok(await page.locator('th small:visible').evaluateAll((units) => units.length > 5 && units.every((unit) => unit.getBoundingClientRect().right < 360)));
});

test('a browser that is too old is told so, on the site and in the widget', async (t) => {
  const page = await open(t);
  await page.addInitScript(() => {
    delete Document.prototype.adoptedStyleSheets;
    window.CSSStyleSheet = undefined;
  });
  await page.goto(site + HOME);
  await says(page.locator('main'), /too old for the calculators.*Safari 16\.4/);
  await page.goto(`${site}retailers.html`);
  await says(page.locator('gas-tariff-calculator .message'), /too old for the gas tariff calculator/);
});

test('no colour depends on light-dark(), which the oldest browsers lack', () => {
  const built = [...readdirSync('dist/assets').filter((name) => name.endsWith('.css')).map((name) => `assets/${name}`), 'embed/gas-tariff.js'];
  assert.deepEqual(built.map((file) => readFileSync(`dist/${file}`, 'utf8').includes('light-dark(')), [false, false]);
});
