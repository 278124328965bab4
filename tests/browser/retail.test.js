import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { fileReply, listen } from '../../scripts/static-server.js';
import { cached, csvFile, data, fill, focused, headline, open, press, says, site, tab, total } from './support.js';

const flat = (id, daily, more) => ({ id, gst: 'included', as_at: '2026-12-20', postcodes: ['4000'], seasons: [{ daily, blocks: [{ rate: '0.05' }] }], ...more });
const fileOf = (...plans) => JSON.stringify({ gas_tariff_plans: 1, plans });

/** The built site, once the command line has put these plans into it. */
async function host(t, ...plans) {
  const folder = mkdtempSync(path.join(tmpdir(), 'gas-tariff-plans-'));
  cpSync('dist/plans', path.join(folder, 'plans'), { recursive: true });
  execFileSync('target/debug/gas-tariff', ['publish-plans', '-', '--site', folder], { input: fileOf(...plans), stdio: 'pipe' });
  const state = { asked: [], isDown: false };
  const server = await listen((file) => {
    if (!file.startsWith('/plans/')) return fileReply('dist', file);
    state.asked.push(file);
    return state.isDown ? { status: 503, headers: {}, body: '' } : fileReply(folder, file);
  });
  t.after(() => {
    server.close();
    rmSync(folder, { recursive: true });
  });
  return Object.assign(state, server);
}

test('a bill is checked on a phone, shared as a link, and carried on to the plans', async (t) => {
  const page = await open(t, `${site}check.html`, { viewport: { width: 360, height: 740 } });
  await press(page, 'Check my bill');
  await press(page, 'Supply charge (cents per day): Fill this in.');
  await focused(page, 'daily');
  // 100 + 6,000 × 0.05 + 4,000 × 0.02 − 20
  await fill(page, { from: '1/7/26', to: '8/10/26', mj: '10,000', gst: 'included', daily: '$1', blocks: '2', per: 'day', size1: '60', rate1: '5', rate2: '2', concession: '20', total: '480' });
  await says(page.locator('#to-hint'), /100 days/);
  await total(page, 'Your bill is $20.00 more than these rates add up to');
  await says(page.locator('.listed'), /leaves out the concession/);
  await fill(page, { total: '460', postcode: '4000' });
  await says(page.locator('.shares figcaption'), /^Estimate: The network's share is about \d+%$/);

  const other = await tab(page, page.url());
  await total(other, 'Your bill adds up');
  const share = await other.locator('.shares li strong').first().innerText();
  await other.getByText('See how the network charge is worked out').click();
  await total(other, share);
  await other.goto(page.url().slice(0, -3));
  await says(other.getByRole('alert'), /link is incomplete/);

  await page.getByRole('link', { name: 'Compare plans' }).click();
  // (365 × 0.9436 + 36,500 × 0.0612) × 1.1, against 480 × 3.65.
  await headline(page, 'Example $2,836.03 a year, including GST');
  await says(page.locator('.brief'), /You pay now, per year \$1,752\.00/);
});

test('the example bill adds up, and Back undoes starting again', async (t) => {
  const page = await open(t, `${site}check.html`);
  await page.locator('.result').getByText('Check this example bill').click();
  await total(page, 'Your bill adds up');
  await press(page, 'Start again');
  await total(page, '');
  await page.goBack();
  await total(page, 'Your bill adds up');
});

test("an area's plans load on demand, stay text, and then work offline", async (t) => {
  const many = Array.from({ length: 11 }, (_, at) => flat(`dear-${at}`, '2'));
  const odd = { name: '<img src=x>', conditions: ['<script>x</script>'], credits: ['$50 on joining'] };
  const server = await host(t, flat('cheap', '1', odd), ...many, flat('south', '0', { postcodes: ['3000'] }), flat('odd', '0', { not_priced: 'It is odd.' }));
  const page = await open(t, `${server.origin}/plans.html`, { serviceWorkers: 'allow' });
  await fill(page, { postcode: '4000' });
  await press(page, 'Compare plans');
  // 365 + 7,238 × 0.05
  await headline(page, 'Typical household $726.90 a year, including GST');
  await says(page.locator('#plan-0'), /^<img src=x> \$726\.90 a year Conditions <script>x<\/script> Credits and extras \(not included in the price\) \$50/);
  assert.match(await page.locator('.result').textContent(), /20 December 2026.*It is odd\..*not advice/s);
  await press(page, 'Show more');
  await focused(page, 'plan-10');
  assert.deepEqual([...new Set(server.asked)], ['/plans/index.json', '/plans/40.json']);

  await cached(page);
  server.close();
  await page.reload();
  await total(page, '$726.90');
  await fill(page, { postcode: '3000' });
  await says(page.locator('.result .callout'), /could not be loaded/);
  await total(page, '');
});

test('a failed load can be tried again, and dropped files are listed with the site\'s plans', async (t) => {
  const server = await host(t, flat('theirs', '1'));
  server.isDown = true;
  const page = await open(t, `${server.origin}/plans.html#postcode=4000&v=1`);
  await says(page.locator('.result .callout'), /could not be loaded/);
  server.isDown = false;
  await press(page, 'Try again');
  await total(page, '$726.90');
  await page.getByText('Add your own plan files').click();
  const utf16 = { ...csvFile('', 'mine.json'), buffer: Buffer.from(`\ufeff${fileOf(flat('mine', '0'))}`, 'utf16le') };
  await page.setInputFiles('#plan-files', [utf16, csvFile(readFileSync(data('plans/own-1.json'), 'utf8').slice(0, 90), 'cut.json')]);
  await says(page.locator('.plans h3'), 'mine theirs');
  await says(page.locator('.drop .warnings'), /^cut\.json was left out\. Line \d+/);
  await press(page, 'Remove');
  await total(page, '$726.90');
});
