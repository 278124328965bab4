// What a visitor gets from a site that a distributor has built.
import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileReply, listen } from '../../scripts/static-server.js';
import { host, script, TAG } from './host.js';
import { command, contents, edit, example, home, install, preview, shell, write } from './site-package.js';
import { cached, csvFile, download, fill, headline, isAccessible, open, press, says, total, visit } from './support.js';

install();
const QUARTER = { from: '1/7/2026', to: '30/9/2026', mj: '12000' };
const NEXT_YEAR = readFileSync('examples/example-gas/rates/example-gas-2025-26.toml', 'utf8').replace('2026-06-30', '2028-06-30').replaceAll('2025', '2027').replace('12.00', '13.00');

/** Serves a folder under a sub-path. */
async function publish(t, folder) {
  const server = await listen((path) => fileReply(folder, path.startsWith('/our/tariffs/') ? path.slice(12) : '/missing'));
  t.after(server.close);
  return { ...server, url: `${server.origin}/our/tariffs/`, folder };
}

/** The example site, after any changes to its folder. */
function built(t, change = () => {}) {
  const folder = example();
  change(`${folder}/site`);
  const { status, said } = command(folder, 'build', 'site', '-o', 'public');
  assert.equal(status, 0, said);
  return publish(t, `${folder}/public`);
}

test('the example site prices a home from its postcode, and all of it works offline', async (t) => {
  const server = await built(t);
  const page = await open(t, server.url, { serviceWorkers: 'allow' });
  await fill(page, { place: '3305', use: 'home', ...QUARTER });
  // 92 × 0.35 + 9.2 × 10 + 2.8 × 5 = 138.20
  await headline(page, '$152.02 including GST');
  await says(page.locator('.result'), /Residential.*Southern towns/);
  assert.equal(await page.locator('[name=network], [name=distributor]').count(), 0);
  await cached(page);
  server.close();

  await page.reload();
  await total(page, '$152.02');
  await fill(page, { use: 'large' });
  await page.getByLabel('Chargeable demand (GJ)').fill('60');
  // (50 × 730 + 10 × 365) × 92 / 365 = 10,120
  await total(page, '$11,132.00');
  for (const [link, shows] of [['Compare', /11,132\.00/], ['Fees', /Special meter read.*when you move\. \$13\.81 \$12\.55/], ['What changed', /2025-26.*2026-27/], ['Glossary', /Haulage/], ['Published rates', /2026-27 Current.*2025-26 Past/]]) {
    await visit(page, link);
    await says(page.locator('main'), shows);
    assert.doesNotMatch(await page.innerText('body'), /independent|Allgas|ATCO|Envestra/);
  }
  await page.getByRole('link', { name: 'Example Gas 2026-27' }).click();
  assert.match(await download(page, 'Download CSV'), /R,south,.*0\.3500/);
});

test('rates and fees can be read with no JavaScript, and claim nothing about today', async (t) => {
  const { url } = await built(t);
  const page = await open(t, `${url}tariffs/example-gas-2026-27.html`, { javaScriptEnabled: false });
  await says(page.locator('.gst-excluded'), /Supply charge \$\/day \$0\.3000 \$0\.3500/);
  await page.getByLabel('Including GST', { exact: true }).check();
  await says(page.locator('.bases tr:visible'), /Supply charge \$\/day \$0\.3300 \$0\.3850.*\$\/GJ of chargeable demand\/year \$803\.00/);
  await visit(page, 'Fees');
  await says(page.locator('main'), /2026-27.*\$13\.81.*Reconnection after hours.*\$154\.00.*2025-26.*\$13\.20/);
  assert.equal(await page.locator('.standing').count(), 0);
});

test("the visitor's date decides which rates are current, next and past", async (t) => {
  const { url } = await built(t, (site) => write(`${site}/rates/next.toml`, NEXT_YEAR));
  const page = await open(t);
  for (const [day, standings, lead, fees] of [
    ['2025-06-30', 'Later Later Next', /^Next rates 2025-26/, 'Next'],
    ['2027-06-30', 'Next Current Past', /^Current rates 2026-27/, 'Current Next'],
    ['2027-07-01', 'Current Past Past', /^Current rates 2027-28/, 'Current'],
    ['2028-07-01', 'Past Past Past', /^Past rates 2027-28/, 'Past'],
  ]) {
    await page.clock.setFixedTime(`${day}T12:00:00`);
    await page.goto(`${url}tariffs/`);
    await says(page.locator('.standing'), standings);
    await says(page.locator('.total'), lead);
    await visit(page, 'Fees');
    await says(page.locator('.standing'), fees);
  }
});

test('a file that is dropped into the built site gets its pages, and one that is overwritten is replaced whole', async (t) => {
  const { url, folder } = await built(t);
  write(`${folder}/rates/next.toml`, NEXT_YEAR);
  write(`${folder}/rates/other.toml`, NEXT_YEAR.replace('"example-gas"', '"allgas"'));
  appendFileSync(`${folder}/rates/index.txt`, 'next.toml\nother.toml\n');
  edit(`${folder}/rates/example-gas-2026-27.json`, '2027-06-30', '2027-03-31');
  const page = await open(t, `${url}fees.html`);
  await says(page.locator('main'), /other\.toml was left out.*to 31 March 2027.*2027-28.*\$14\.30/);
  await page.getByRole('link', { name: 'See all the 2027-28 rates' }).click();
  await says(page.locator('h1'), 'Example Gas 2027-28 network tariffs');
  assert.equal(JSON.parse(await download(page, 'Download JSON')).to, '2028-06-30');
  await page.goto(`${url}#network=example-gas&tariff=C&from=2027-04-01&to=2027-04-10&gj=0`);
  await says(page.locator('.no-total'), /No rates for these dates/);
  assert.equal(await page.getByRole('link', { name: 'Enter the actual rates' }).count(), 0);
});

test("a pale colour is made legible, and the host's text stays text", async (t) => {
  const name = '<b>Gas</b> & "Co" {{site.wasm}} SITE_SETUP';
  const { url } = await built(t, (site) => {
    edit(`${site}/site.toml`, /name = .*/, `name = '${name}'`);
    edit(`${site}/site.toml`, '#7a1f5c', '#ffd200');
    edit(`${site}/rates/example-gas-2026-27.toml`, '"Residential"', () => `'${name}</script>'`);
  });
  const page = await open(t);
  for (const path of ['#network=example-gas&tariff=R&zone=north&from=2026-07-01&to=2026-09-30&gj=5', 'tariffs/example-gas-2026-27.html', 'fees.html']) {
    await page.goto(url + path);
    await page.locator('main table').first().waitFor();
    await says(page.locator('.brand'), name);
    assert.equal(await page.locator('b').count(), 0);
    await isAccessible(page);
  }
});

test('with every section, no page asks for the distributor or leads to another network', async (t) => {
  const { url, folder } = await built(t, (site) => edit(`${site}/site.toml`, /sections = .*/, ''));
  const page = await open(t);
  const pages = [...contents(folder).keys()].filter((path) => /^[\w-]+\.html$/.test(path));
  assert.ok(pages.length > 12);
  for (const path of pages) {
    await page.goto(url + path);
    await page.locator('#loading').waitFor({ state: 'detached' });
    assert.doesNotMatch(await page.textContent('body'), /Allgas|ATCO|Envestra/, path);
    assert.equal(await page.locator('[name=network]').count(), 0, path);
    for (const link of await page.locator('a').evaluateAll((all) => all.map((one) => one.href))) {
      if (link.startsWith(url)) assert.equal((await fileReply(folder, link.slice(url.length).split('#')[0])).status, 200, link);
    }
  }
  await page.goto(`${url}plans.html#postcode=3305&v=1`);
  await says(page.locator('.result'), /has not published any retail plans/);
  await page.goto(`${url}retailers.html`);
  await fill(page, { mode: 'retail' });
  await says(page.locator('.result'), /To see a preview, choose your file of plans under Options\.$/);
  await page.goto(`${url}price.html`);
  await page.setInputFiles('#usage-file', csvFile('tariff,from,to,gj\nCommercial,2026-07-01,2026-07-10,1\n'));
  // 10 × 0.90 + 6 = 15.00
  await total(page, '$16.50');
  await page.goto(`${url}check.html#from=2026-07-01&to=2026-09-30&mj=12000&gst=included&daily=100&blocks=1&rate1=4&total=572&postcode=3305&v=1`);
  await says(page.locator('.share'), /\$152\.02/);

  const retailer = await host(t, `${script(url)}<${TAG} tariff="C" from="2026-07-01" to="2026-07-10" gj="1"></${TAG}>`);
  await total(retailer, '$16.50');
  const engine = await import(`${folder}/embed/engine.js`);
  await engine.default();
  assert.deepEqual(engine.networks().map(({ id }) => id), ['example-gas']);
});

test("the manual's walk-through leads from a notice to a live site", async (t) => {
  const manual = readFileSync('docs/host/README.md', 'utf8');
  const lines = [...manual.matchAll(/```sh\n(.*?)\n```/gs)].flatMap(([, block]) => block.split('\n'));
  const files = [...manual.matchAll(/Save this as `(.+?)`:\n\n```\w+\n(.*?)```/gs)];
  const save = () => writeFileSync(`${home}/${files[0][1]}`, files.shift()[2]);
  lines.splice(0, 2).forEach((line) => shell(line));
  const page = await open(t, await preview(t, lines.shift()));
  save();
  await page.getByRole('link', { name: 'import a notice' }).click();
  await page.setInputFiles('#notice-file', `${home}/notice.txt`);
  await page.selectOption('#notice-network', { label: 'A network that is not listed' });
  await fill(page, { 'notice-network-name': 'Example Gas' });
  await press(page, 'Use this network');
  await headline(page.locator('#editor'), '4 rates found');
  await fill(page, { 'describe-state': 'VIC', 'describe-tariff-name-0': 'Residential', 'describe-for-home-0': true });
  await fill(page, { 'describe-url': 'example.com' });
  await says(page.locator('.checked'), /Correct the description first.*not a web address/);
  await fill(page, { 'describe-url': '' });
  await isAccessible(page);
  assert.equal(await page.getByRole('button', { name: /^Save/ }).count(), 0);
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, 'Export TOML')]);
  await file.saveAs(`${home}/${file.suggestedFilename()}`);
  assert.doesNotMatch(readFileSync(await file.path(), 'utf8'), /notice\.txt|Line \d/);
  shell(lines.shift());
  save();

  const priceAHome = async (url) => {
    await page.goto(url);
    await fill(page, { use: 'home', ...QUARTER, mj: '5000' });
    await total(page, /The total is (\S+):/.exec(manual)[1]);
  };
  await priceAHome(new URL('/', page.url()).href);
  shell(lines.shift());
  await priceAHome((await publish(t, `${home}/public`)).url);
  assert.deepEqual([lines, files], [[], []]);
});

test("next year's notice keeps this year's descriptions, on a site that has no importer", async (t) => {
  const folder = example();
  const page = await open(t, `${await preview(t, 'gas-tariff-site serve site', folder)}schedules.html`);
  await press(page, 'Enter new rates');
  await press(page, 'Fill blanks with the old rates');
  await fill(page, { 'describe-zone-postcodes-1': '3300 33' });
  await says(page.locator('.checked'), /'33' is not a postcode/);
  await fill(page, { 'describe-zone-postcodes-1': '3300', 'describe-url': 'https://example.com/next.pdf' });
  const next = JSON.parse(await download(page, 'Export JSON'));
  assert.deepEqual(
    [next.from, next.source.url, next.distributor.zones[1], next.tariffs[1].for, next.services[2].variant_of],
    ['2027-07-01', 'https://example.com/next.pdf', { id: 'south', name: 'Southern towns', postcodes: '3300' }, ['home'], 'reconnection'],
  );
  await fill(page, { 'draft-from': '1/12/2026', 'draft-to': '30/6/2027' });
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, 'Export TOML')]);
  assert.equal(file.suggestedFilename(), 'example-gas-2026-27-from-2026-12-01.toml');
});
