import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileReply, listen } from '../../scripts/static-server.js';
import { cached, csvFile, data, download, fill, focused, headline, open, press, says, serve, site, total, visit } from './support.js';

const LETTER = readFileSync(data('notices/letter.txt'), 'utf8');
const status = (page) => page.locator('.inputs [role=status]');

const ALLGAS = 'Allgas Energy in Queensland';
const stored = (page) => page.evaluate(() => Object.entries(localStorage).filter(([key]) => key.includes(':schedule:')).map(([, json]) => JSON.parse(json)));
const days = async (page) => (await stored(page)).map(({ network, from, to }) => `${network} ${from} ${to}`).sort();
const amount = (page, spot) => page.locator(`[id="spot-${spot}"]`);

/** Pastes a notice, and confirms its network by a button. */
async function paste(page, text, network) {
  await fill(page, { 'notice-paste': text });
  await press(page, 'Read the text');
  await press(page, network);
}

async function say(page, spot, values) {
  await amount(page, spot).click();
  await fill(page, values);
  await press(page, 'Done');
}

test('a PDF is read by a bundle that loads only then, is reviewed, and prices a bill', async (t) => {
  const fetched = [];
  const server = await listen((path) => (fetched.push(path), fileReply('dist', path)));
  t.after(server.close);
  const page = await open(t, `${server.origin}/schedules.html`, { serviceWorkers: 'allow' });
  await cached(page);
  assert.deepEqual(fetched.filter((path) => path.includes('notice')), []);

  await page.setInputFiles('#notice-file', data('notices/ruled.pdf'));
  await press(page, ALLGAS);
  await headline(page.locator('#editor'), '19 rates found');
  await focused(page, 'editor');
  await says(page.locator('#editor .answer'), /31 amounts: 19 used, 12 left out.*matched with those of Allgas 2014-15.*1 July 2015 to 30 June 2016/);
  await says(page.locator('.notice-question'), /were not found: tariff demand, DZ03;/);
  await says(amount(page, '1A1'), /\$0\.7500 ?volume: Base charge/);
  await says(amount(page, '1B1'), /Left out\. It is volume: Base charge, including GST/);
  assert.equal(await page.getByRole('button', { name: 'Save', exact: true }).count(), 0);

  server.close();
  await page.reload();
  await page.setInputFiles('#notice-file', data('notices/letter.xlsx'));
  await press(page, ALLGAS);
  await says(page.locator('.notice-table h3').first(), /Sheet 'Table 1', row 3/);
  // (365 × 0.75 + 7.238 × 12.40) × 1.1, and (365 × 0.7062 + 7.238 × 11.7306) × 1.1
  await says(page.locator('.bills tbody tr').first(), 'volume: A home, 7.238 GJ a year $399.85 $376.94 +6.08%');
  await press(page, 'Leave them out');
  await press(page, 'Save and price a bill');
  // 7.50 + 17 × 12.40 + 3 × 9.10 = 245.60
  await fill(page, { to: '10/7/2015', mj: '20000' });
  await total(page, '$270.16');
});

test('an amount is corrected, moved or left out where it stands, and that survives a reload and can be undone', async (t) => {
  const page = await open(t, `${site}schedules.html`);
  await paste(page, LETTER.replace('$0.3200', '$0,3200').replace('Inlet reconnection', '<b>Inlet</b> reconnection'), ALLGAS);
  await says(page.locator('.notice-question').first(), /decimal point is damaged.*\$0,3200/);
  assert.equal(await page.locator('#editor b').count(), 0);
  await say(page, '2B6b', { 'say-value-typed': '0.33' });
  await focused(page, 'spot-2B6b');
  await amount(page, '3A1').click();
  await press(page.locator('dialog'), 'Inlet reconnection');
  await amount(page, '3A2').click();
  await press(page.locator('dialog'), 'Leave out');
  await page.reload();
  await says(amount(page, '3A1'), /services: Inlet reconnection/);
  await says(amount(page, '3A2'), /You left it out/);
  await page.getByText('Every rate, and where').click();
  await says(page.locator('.review'), /DZ01: MDQ, over 525 GJ 0\.33 /);
  await press(page, 'Undo the last answer');
  await says(amount(page, '3A2'), /services: Special meter read/);

  await page.getByText('Dates, GST and').click();
  await fill(page, { 'notice-gst': 'included' });
  await says(amount(page, '1B1'), /\$0\.8250 ?volume: Base charge/);
  await press(page, 'Edit by hand');
  assert.equal(await page.inputValue('#draft-rate-0-0-0'), '0.8250');
  await says(page.locator('.doubts'), /were not found/);
});

test('a layout that cannot be read is settled by saying what its parts are', async (t) => {
  const page = await open(t, `${site}schedules.html`);
  await fill(page, { 'notice-paste': 'Gaspreise\nArt\tPreis\nGrundpreis\t0.75\nStufe bis 1.7\t12.40\nStufe zwei\t6.50' });
  await press(page, 'Read the text');
  await fill(page, { 'notice-network': 'A network that is not listed', 'notice-network-name': 'Wattle' });
  await press(page, 'Use this network');
  await says(page.locator('.notice-question').first(), /We do not recognise these amounts/);
  await say(page, '1', { 'say-tariff': 'Gaspreise', 'say-on': 'gas', 'say-per': 'day', 'say-money': 'dollars', 'say-energy': 'gj', 'say-gst': 'excluded' });
  await say(page, '1.1', { 'say-on': 'site' });
  await say(page, '1.2', { 'say-block': 'up to 1.7' });
  await say(page, '1.3', { 'say-block': 'rest' });
  await fill(page, { 'notice-from': '1/7/2026' });
  await press(page, 'Save and price a bill');
  // (7.50 + 17 × 12.40 + 3 × 6.50) × 1.1
  await fill(page, { from: '1/7/2026', to: '10/7/2026', mj: '20000' });
  await total(page, '$261.58');
});

test("a company's network is confirmed from a list, and the one in the notice's state is offered", async (t) => {
  const page = await open(t, `${site}schedules.html`);
  const notice = 'Australian Gas Networks\nSouth Australian tariffs from 1 July 2026, excluding GST\nTariff R\nFixed charge ($/day)\t$0.20\nAll gas ($/GJ)\t$7.00';
  await page.setInputFiles('#notice-file', csvFile(notice, 'notice.txt'));
  await says(page.locator('#editor .primary'), 'Australian Gas Networks (South Australia)');
  await fill(page, { 'notice-network': 'Australian Gas Networks in Queensland' });
  await press(page, 'Use this network');
  await says(page.locator('.notice-question').first(), /seems to be for Australian Gas Networks \(South Australia\)/);
  await press(page, 'Change the network');
  await press(page, '(South Australia)');
  await press(page, 'Save and price a bill');
  await says(page.locator('.bill'), /What Australian Gas Networks \(South Australia\) charges/);
  assert.deepEqual(await days(page), ['agn-south-australia 2026-07-01 2027-06-30']);
});

test('a notice of two years saves both, and a later one takes only its own days from them', async (t) => {
  const page = await open(t, `${site}schedules.html`);
  const save = () => page.getByRole('button', { name: 'Save', exact: true }).click();
  await paste(page, 'Multinet\nTariff V, excluding GST\n\t2025-26\t2026-27\nAll gas ($/GJ)\t7.00\t7.20', 'Multinet in Victoria');
  await save();
  assert.deepEqual(await days(page), ['multinet 2025-07-01 2026-06-30', 'multinet 2026-07-01 2027-06-30']);

  await paste(page, 'Multinet\nTariff V from 1 January 2027 to 31 March 2027, excluding GST\nAll gas ($/GJ)\t7.50', 'Multinet in Victoria');
  await says(page.locator('.overlap'), /kept only for 1 July 2026 to 31 December 2026 and 1 April 2027 to 30 June 2027/);
  await press(page, 'Replace your own Multinet 2026-27 on those days');
  await save();
  const rates = (await stored(page)).map(({ from, to, tariffs }) => `${from} ${to} ${tariffs[0].charges[0].rate}`).sort();
  assert.deepEqual(rates, ['2025-07-01 2026-06-30 7.00', '2026-07-01 2026-12-31 7.20', '2027-01-01 2027-03-31 7.50', '2027-04-01 2027-06-30 7.20']);
});

test('a draft notice is asked about, unless its status is chosen from the menu', async (t) => {
  const page = await open(t, `${site}schedules.html`);
  await paste(page, `DRAFT\n${LETTER}`, ALLGAS);
  const asked = page.locator('.notice-question', { hasText: 'Are these the final, approved rates?' });
  await asked.waitFor();
  assert.equal(await page.inputValue('#notice-status'), 'proposed');
  await fill(page, { 'notice-status': 'published' });
  await asked.waitFor({ state: 'detached' });
  assert.equal(await page.inputValue('#notice-status'), 'published');
});

test('a draft of format 2 opens with its notice and its answers', async (t) => {
  const page = await open(t, `${site}schedules.html`);
  await page.evaluate((json) => localStorage.setItem('gas-tariff:draft:1798356888793-1', json), readFileSync(data('stored/draft-2.json'), 'utf8'));
  await page.reload();
  await press(page, 'Continue');
  await says(amount(page, '1A2'), /R: Safety levy/);
  await says(page.locator('.notice-question'), /'\$8\.50' is hidden or struck out/);
});

test('a file that cannot be read, or that stops its reader, ends in a message', async (t) => {
  let worker;
  const origin = await serve(async (path) => (worker && /notice-\w+\.js$/.test(path) ? { ...(await fileReply('dist', path)), body: worker } : fileReply('dist', path)));
  const page = await open(t, `${origin}/schedules.html`);
  for (const [file, why] of [['notices/scan.pdf', /Could not import scan\.pdf.*is a scan/], ['notices/locked.pdf', /locked with a password/], ['notices/electricity.txt', /is an electricity price list/]]) {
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
  await press(page, ALLGAS);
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
