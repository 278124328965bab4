import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileReply, listen } from '../../scripts/static-server.js';
import { cached, csvFile, data, download, fill, focused, headline, open, press, says, serve, site, total, visit } from './support.js';

const LETTER = readFileSync(data('notices/letter.txt'), 'utf8');
const status = (page) => page.locator('.inputs [role=status]');

test('a PDF is read by a bundle that loads only then, is reviewed, and prices a bill', async (t) => {
  const fetched = [];
  const server = await listen((path) => (fetched.push(path), fileReply('dist', path)));
  t.after(server.close);
  const page = await open(t, `${server.origin}/schedules.html`, { serviceWorkers: 'allow' });
  await cached(page);
  assert.deepEqual(fetched.filter((path) => path.includes('notice')), []);

  await page.setInputFiles('#notice-file', data('notices/ruled.pdf'));
  await headline(page.locator('#editor'), '19 rates found');
  await focused(page, 'editor');
  await says(page.locator('#editor .answer'), /left blank: tariff demand, DZ03;.*1 July 2015 to 30 June 2016.*matched with those of Allgas 2014-15/);
  await says(page.locator('.review tbody tr').first(), 'volume: Base charge 0.7500 $/day 0.7062 +6.20% Page 1: "Base charge $/day | Excl. GST | $0.7500"');
  assert.equal(await page.getByRole('button', { name: 'Save', exact: true }).count(), 0);

  server.close();
  await page.reload();
  await page.setInputFiles('#notice-file', data('notices/letter.xlsx'));
  await says(page.locator('.review tbody tr').first(), /Sheet 'Table 1', row 3/);
  await fill(page, { 'draft-checked': true });
  await page.getByText('What changes from Allgas 2014-15').click();
  // 365 × 0.7062 + 7.238 × 11.7306 = 342.67, and 365 × 0.75 + 7.238 × 12.40 = 363.50
  await headline(page.locator('.diff'), /\+6\.08% or \+\$22\.91 a year/);
  await press(page, 'Save and price a bill');
  // 7.50 + 17 × 12.40 + 3 × 9.10 = 245.60
  await fill(page, { to: '10/7/2015', mj: '20000' });
  await total(page, '$270.16');
});

test('a flagged rate is shown first with its source text, can be corrected there, and survives a reload', async (t) => {
  const page = await open(t, `${site}schedules.html`);
  await fill(page, { 'notice-paste': LETTER.replace('$0.3200', '$0,3200').replace('Base charge\t', '<b>Base</b> charge\t') });
  await press(page, 'Read the text');
  await says(page.locator('.doubt').last(), /DZ01: MDQ, over 525 GJ.*decimal point is damaged.*\$0,3200/);
  assert.equal(await page.locator('#editor b').count(), 0);
  await page.locator('.doubt input').last().fill('0.33');
  await page.reload();
  assert.equal(await page.inputValue('#draft-rate-1-1-4'), '0.33');

  await press(page, 'Read the text');
  await fill(page, { 'notice-gst': 'included' });
  await press(page, 'Read the notice again');
  await says(page.locator('.review'), /0\.8250/);
  // The corrected draft stays, and the unedited one has been replaced.
  await says(page.locator('.unsaved button').filter({ hasNotText: 'Discard' }), /^(Continue Go to draft|Go to draft Continue)$/);
});

test('a notice of a distributor with no rates makes a draft under its name', async (t) => {
  const page = await open(t, `${site}schedules.html`);
  const notice = 'Multinet tariffs from 1 July 2026, excluding GST\nTariff V\nFixed charge ($/day)\t$0.20\nAll gas ($/GJ)\t$7.00';
  await page.setInputFiles('#notice-file', csvFile(notice, 'notice.txt'));
  await press(page, 'Save and price a bill');
  await says(page.locator('.bill'), /What Multinet charges/);
});

test('a file that cannot be read, or that stops its reader, ends in a message', async (t) => {
  let worker;
  const origin = await serve(async (path) => (worker && /notice-\w+\.js$/.test(path) ? { ...(await fileReply('dist', path)), body: worker } : fileReply('dist', path)));
  const page = await open(t, `${origin}/schedules.html`);
  for (const [file, why] of [['notices/scan.pdf', /Could not import scan\.pdf.*is a scan/], ['notices/locked.pdf', /locked with a password/], ['files/workbook.xlsx', /No gas network rates/]]) {
    await page.setInputFiles('#notice-file', data(file));
    await says(status(page), why);
  }
  worker = 'onmessage = () => { postMessage({ isReading: true }); postMessage({ failure: "stopped" }); };';
  await page.setInputFiles('#notice-file', data('notices/ruled.pdf'));
  await says(status(page), /The file is damaged/);
  worker = 'onmessage = () => postMessage({ isReading: true });';
  await page.clock.install();
  await page.setInputFiles('#notice-file', data('notices/ruled.pdf'));
  await says(status(page), /Reading ruled\.pdf/);
  const hurry = setInterval(() => page.clock.fastForward(31_000).catch(() => {}), 200);
  await says(status(page), /took too long/).finally(() => clearInterval(hurry));
  worker = undefined;
  await page.setInputFiles('#notice-file', data('notices/ruled.pdf'));
  await headline(page.locator('#editor'), '19 rates found');
});

test('any two schedules can be compared', async (t) => {
  const page = await open(t, `${site}glossary.html`);
  await visit(page, 'What changed');
  await says(page.locator('.total h2'), 'From Allgas 2011-12 to Allgas 2014-15');
  await fill(page, { old: 'Allgas 2008-09', new: 'Allgas 2011-12' });
  // 365 × 0.528 + 7.238 × 8.525 = 254.42, and (365 × 0.5539 + 7.238 × 9.1118 = 268.12) with GST is 294.93
  await headline(page, '+15.92% or +$40.51 a year, including GST');
  assert.match(await download(page, 'Download CSV'), /volume: Provisional FRC charge \(dropped\),,0\.099/);
  await fill(page, { old: 'ATCO 2026' });
  await page.setInputFiles('#other', data('schedules/atco-2026.toml'));
  await page.locator('.amount', { hasText: '0.00%' }).waitFor();
  await page.reload();
  await says(page.locator('.diff'), /B2: A site, 200 GJ a year 0\.00% \$0\.00 \$1,983\.18/);
});
