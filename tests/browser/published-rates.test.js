import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileReply, listen } from '../../scripts/static-server.js';
import { cached, csvFile, data, download, fill, headline, open, press, says, site, total, visit } from './support.js';

const ATCO = readFileSync(data('schedules/atco-2026.toml'), 'utf8');
const NEXT_YEAR = ATCO.replaceAll('2026', '2027').replace('357.85', '365');
const MULTINET = JSON.stringify({
  format: 1, network: 'multinet', network_name: 'Multinet', from: '2026-07-01', to: '2027-06-30', gst: 'excluded', status: 'approved', source: { title: 'Invented' },
  tariffs: [{ id: 'V', charges: [{ label: 'Fixed', on: 'site', per: 'day', rate: '0.20' }, { label: 'Gas', on: 'gas', per: 'day', rate: '7' }] }],
});
/** 10 × 0.20 + 7 = 9.00 */
const BILL = '#network=multinet&tariff=V&from=2026-07-01&to=2026-07-10&gj=1';

/** The built site under a sub-path, with these files in its folder of rates. */
async function host(t, files) {
  const server = await listen((path) => {
    const name = decodeURIComponent(path.slice('/gas/rates/'.length));
    return path.startsWith('/gas/rates/') ? { status: name in files ? 200 : 404, headers: {}, body: files[name] ?? '' } : fileReply('dist', path.slice(4));
  });
  t.after(server.close);
  return { ...server, url: `${server.origin}/gas/` };
}

test('listed files serve the calculator, the rates, the tools and the cache, and a bad one stops no other', async (t) => {
  const files = {
    'index.txt': '\ufeff# Ours\r\nMultinet 2026.json\r\n\r\nbad.json\r\ngone.json\r\natco.toml\r\nfix.json\r\n',
    'Multinet 2026.json': MULTINET.replace('"7"', '"1"'), 'fix.json': MULTINET, 'bad.json': MULTINET.replace('"7"', '"seven"'), 'atco.toml': NEXT_YEAR,
  };
  const server = await host(t, files);
  const page = await open(t, server.url + BILL, { serviceWorkers: 'allow' });
  await headline(page, '$9.90 including GST');
  await says(page.locator('#rates-problems'), /gone\.json was left out.*is not there.*bad\.json.*'seven' is not a number/);
  await cached(page);

  files['fix.json'] = MULTINET.replace('"7"', '"8"');
  await page.reload();
  await total(page, '$11.00');
  server.close();
  await page.reload();
  await total(page, '$11.00');
  await visit(page, 'Price a file');
  await page.setInputFiles('#usage-file', csvFile('network,tariff,from,to,gj\natco,B2,2027-01-01,2027-01-10,0\n'));
  await total(page, '$11.00');
  await visit(page, 'Published rates');
  await says(page.locator('main'), /ATCO 2027 Next.*ATCO 2026 Current.*Multinet 2026-27 Current/);
  assert.doesNotMatch(await page.innerText('main'), /run out|Multinet\s+Victoria/);
  await page.getByRole('link', { name: 'ATCO 2027' }).click();
  await says(page.locator('h1, .standing-line'), /^ATCO 2027 network tariffs Next These rates do not start until 1 January 2027/);
  assert.match(await download(page, 'Download CSV'), /365/);
});

test("a host's rates override the built-in ones, and the visitor's own override both", async (t) => {
  const server = await host(t, { 'index.txt': 'a.toml', 'a.toml': ATCO.replace('2026-01-01', '2026-07-01').replace('357.85', '730') });
  const page = await open(t, `${server.url}#network=atco&tariff=B2&from=2026-06-30&to=2026-07-01&gj=0`);
  // (357.85 + 730) / 365 = 2.98
  await total(page, '$3.28');
  await visit(page, 'Your own rates');
  await page.setInputFiles('#import', data('schedules/atco-2026.toml'));
  await says(page.locator('.saved'), /ATCO 2026/);
  await visit(page, 'Calculator');
  await total(page, '$2.16');
});

test('the site says when rates are about to run out, and only then', async (t) => {
  const warning = /newest ATCO rates here run out on 31 December 2026/;
  const page = await open(t, site);
  await fill(page, { place: '6000', use: 'home', mj: '4500' });
  // 177.04 × 92 / 365 + 4.5 × 6.13 = 72.21
  await headline(page, '$79.43 including GST');
  await says(page.locator('.result'), warning);
  await fill(page, { use: 'business' });
  await press(page, 'Show the charges');
  await says(page.locator('.no-total'), /Choose the tariff/);
  for (const name of ['Your own rates', 'Published rates']) {
    await visit(page, name);
    await says(page.locator('main'), warning);
  }
  await page.clock.setFixedTime('2026-10-01T12:00:00Z');
  await page.reload();
  assert.doesNotMatch(await page.innerText('main'), warning);
});

test("the widget's builder starts on a host's own distributor, and its snippet agrees with its form after Back", async (t) => {
  const server = await host(t, { 'index.txt': 'old.json\nmultinet.json\nbad.json', 'old.json': MULTINET.replace('"7"', '"1"'), 'multinet.json': MULTINET, 'bad.json': MULTINET.replace('"7"', '"x"') });
  const page = await open(t, `${server.url}retailers.html`);
  await says(page.locator('#snippet'), /schedules="\S*\/rates\/multinet\.json"/);
  await says(page.locator('#rates-problems'), /bad\.json was left out/);
  await fill(page, { site: 'This site: Multinet, V, from 2026-07-01', fix: 'lock' });
  // 92 × 0.20 + 4.5 × 7 = 49.90
  await total(page.locator('#preview'), '$54.89');
  const snippet = await page.innerText('#snippet');
  assert.match(snippet, /network="multinet" tariff="V" lock="network tariff" schedules="http.*\/gas\/rates\/multinet\.json"/);
  await visit(page, 'Glossary');
  await page.goBack();
  await says(page.locator('#snippet'), snippet.replace(/\s+/g, ' '));
});
