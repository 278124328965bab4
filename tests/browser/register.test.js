import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { csvFile, data, download, eventually, fill, headline, open, press, says, site, stored, tab, total } from './support.js';

const KEY = 'gas-tariff:register';
const REGISTER = readFileSync(data('stored/register-1.json'), 'utf8');
const HEADER = 'NMI,from,to,invoice_number,transaction_id,old_transaction_id,adjustment,Taken,billed_ex_gst';
/** Ten days and 10 GJ are 96.66. */
const invoice = (name, ...rows) => csvFile([HEADER, ...rows.map((row) => `5400000017,1/8/2011,10/8/2011,${row}`)].join('\n'), name);
const SITES = csvFile('mirn,network,tariff\n5400000017,allgas,volume\n5400000025,allgas,volume\n', 'ours.csv');
const READS = csvFile('<aseXML><Transaction><RecordCount>1</RecordCount><CSVConsumptionData>NMI,from,to,gj\n5400000025,1/8/2011,10/8/2011,10</CSVConsumptionData></Transaction></aseXML>', 'reads.xml');

test("files dropped together are sorted, and next month's audit in another tab updates the register", async (t) => {
  const page = await open(t, `${site}audit.html`);
  await page.setInputFiles('#invoice-file', [READS, invoice('august.csv', 'I1,T1,,N,10,106.66'), SITES, csvFile('a,b\n1,2\n', 'other.csv')]);
  await says(page.locator('.chosen strong'), 'august.csv ours.csv reads.xml');
  await says(page.locator('.inputs .warnings'), /other\.csv was left out because it is not an invoice/);
  await page.locator('summary', { hasText: /columns/i }).first().click();
  await page.getByLabel('Taken').selectOption('gj');
  await total(page, '$11.00');
  await says(page.locator('.answer .facts'), /^New \$10\.00 ex GST on 1 overcharge .* Read, but not billed \$96\.66/);
  assert.equal((await stored(page))[KEY], undefined);
  assert.match(await download(page, 'Download the payment advice'), /\r\n5400000017,1,I1,T1,117\.33,10\.67,106\.66,\r\n$/);
  await download(page, 'Download the dispute file');
  await says(page.locator('.callout.actions'), /since its last backup/);

  const disputes = await tab(page, `${site}disputes.html`);
  await headline(disputes, '$10.00 still open, excluding GST');
  assert.equal(await disputes.inputValue('#state-1'), 'disputed');
  await fill(disputes, { 'comment-1': '<b>Rang</b> them' });

  const next = await tab(page, `${site}audit.html`);
  await says(next.locator('.chosen strong'), 'ours.csv');
  await next.setInputFiles('#invoice-file', invoice('september.csv', 'I2,T2,T1,C,10,-106.66', 'I2,T3,T1,R,10,96.66'));
  await says(next.locator('.answer .facts'), /Recovered \$10\.00 ex GST with this invoice/);
  await press(next, 'Add this audit to the register');
  await total(disputes, '$0.00');

  const backup = await download(disputes, 'Download a backup');
  await says(next.locator('.callout.actions'), '');
  const { open: stillOpen, recovered_ex_gst, overcharges } = JSON.parse(execFileSync('target/debug/gas-tariff', ['disputes', '-', '--json'], { input: backup }));
  assert.deepEqual([stillOpen, recovered_ex_gst, overcharges[0].comment], [0, '10.00', '<b>Rang</b> them']);
});

test("a register's file opens and takes an answer, and a damaged one changes nothing", async (t) => {
  const page = await open(t, `${site}disputes.html`);
  await page.setInputFiles('#register-file', data('stored/register-1.json'));
  await total(page, '$4.00');
  const opened = (await stored(page))[KEY];
  await page.setInputFiles('#register-file', csvFile(REGISTER.slice(0, 200), 'cut.json'));
  await says(page.locator('.result'), /cut\.json: This file is not a complete register/);
  assert.equal((await stored(page))[KEY], opened);

  await page.setInputFiles('#answer-file', csvFile('NMI,NMI_Checksum,Invoice_Number,Transaction_ID,Resolution_Date,Agreed_Amount_GST_Excl\n5400000017,1,I2,T3,2011-11-01,100.66\n'));
  await eventually(async () => JSON.parse((await stored(page))[KEY]).overcharges[0].state, 'rejected');
  page.once('dialog', (dialog) => dialog.dismiss());
  await page.setInputFiles('#register-file', data('stored/register-1.json'));
  await says(page.locator('.news'), 'Nothing was changed.');
});

test('a damaged register in the browser is kept, and audits still run', async (t) => {
  const page = await open(t, `${site}audit.html`);
  await page.evaluate((key) => localStorage.setItem(key, '{"gas_tariff_register":1,'), KEY);
  await page.reload();
  await fill(page, { network: 'allgas' });
  await page.setInputFiles('#invoice-file', data('files/market-invoice.csv'));
  await download(page, 'Download the dispute file');
  await says(page.locator('.result'), /The register saved in your browser cannot be used/);
  assert.equal((await stored(page))[KEY], '{"gas_tariff_register":1,');
});

test('a re-bill with no cancellation is disputed from the register, and a later invoice is not', async (t) => {
  const file = (name, row) => csvFile(`mirn,network,tariff,from,to,transaction_id,old_transaction_id,adjustment,gj,billed_ex_gst\n5400000017,allgas,volume,${row}`, name);
  const page = await open(t, `${site}audit.html`);
  const audit = async (name, row, answer) => {
    await page.reload();
    await page.setInputFiles('#invoice-file', file(name, row));
    await total(page, answer);
  };
  const record = async (open) => {
    await press(page, 'Add this audit to the register');
    await eventually(async () => JSON.parse((await stored(page))[KEY]).overcharges[0].balance_ex_gst, open);
  };
  await audit('august.csv', '1/8/2011,10/8/2011,T1,,N,10,106.66', '$11.00');
  await record('10.00');
  const rebill = ['september.csv', '1/8/2011,10/8/2011,T2,T1,R,10,96.66', '$117.33'];
  await audit(...rebill);
  await record('106.66');
  await audit(...rebill);
  await audit('october.csv', '11/8/2011,20/8/2011,T3,,N,10,96.66', 'No overcharge');
});

test('files that are still being recognised survive a change of setting', async (t) => {
  const page = await open(t, `${site}audit.html`);
  await page.locator('#invoice-file').waitFor({ state: 'attached' });
  // Both events are handled before the worker can answer.
  await page.evaluate(() => document.addEventListener('change', () => {
    const box = document.querySelector('#tolerance');
    box.value = '0.05';
    box.dispatchEvent(new Event('input', { bubbles: true }));
  }, { once: true }));
  await page.setInputFiles('#invoice-file', [invoice('august.csv', 'I1,T1,,N,10,106.66'), SITES]);
  await says(page.locator('.chosen strong'), 'august.csv ours.csv');
  assert.equal(await page.inputValue('#tolerance'), '0.05');
});

test("another invoice with the same name loses the last one's dates, and a file that is left out is never passed", async (t) => {
  const page = await open(t, `${site}audit.html`);
  const choose = async (row, answer, ...others) => {
    await page.setInputFiles('#invoice-file', [invoice('invoice.csv', row), SITES, ...others]);
    await page.locator('summary', { hasText: /columns/i }).first().waitFor();
    await total(page, answer);
  };
  await page.setInputFiles('#invoice-file', [invoice('invoice.csv', 'I1,T1,,N,10,106.66'), SITES]);
  await page.locator('summary', { hasText: /columns/i }).first().click();
  await page.getByLabel('Taken').selectOption('gj');
  await page.locator('summary', { hasText: 'Deadlines and interest' }).click();
  await fill(page, { invoice_date: '7/9/2011' });
  await says(page.locator('.result'), /Pay in full by/);
  await page.reload();
  await choose('I1,T1,,N,10,106.66', '$11.00');
  assert.match(await page.inputValue('#invoice_date'), /2011/);
  await choose('I2,T2,,N,10,096.66', 'No overcharge');
  await eventually(() => page.inputValue('#invoice_date'), '');
  await choose('I2,T2,,N,10,096.66', 'No overcharge found', csvFile('a,b\n1,2\n', 'other.csv'));
  await says(page.locator('.result'), /Some files were left out/);
});

test('the browser is asked to keep the register, and a backup has the site list', async (t) => {
  const page = await open(t, `${site}audit.html`);
  await page.evaluate(() => { navigator.storage.persist = async () => (window.asked = true); });
  await page.setInputFiles('#invoice-file', [csvFile('mirn,from,to,gj,billed_ex_gst\n5400000017,1/8/2011,10/8/2011,10,96.66\n'), SITES]);
  await press(page, 'Add this audit to the register');
  await eventually(() => page.evaluate(() => window.asked), true);
  const backup = await download(await tab(page, `${site}schedules.html`), 'Download a backup');

  for (const text of [backup, readFileSync(data('stored/backup-2.json'), 'utf8')]) {
    const fresh = await open(t, `${site}schedules.html`);
    await fresh.setInputFiles('#restore', csvFile(text, 'backup.json'));
    await says(fresh.locator('.backup .news'), /^Restored \d items\.$/);
    await fresh.setInputFiles('#restore', csvFile(text, 'backup.json'));
    await says(fresh.locator('.backup .news'), /^Restored 0 items\. Already saved: \d\.$/);
    await says((await tab(fresh, `${site}audit.html`)).locator('.chosen strong'), 'ours.csv');
  }
});
