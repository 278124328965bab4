import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { csvFile, data, download, eventually, fill, focused, headline, open, press, says, site, total } from './support.js';

const CLEAN = ['2311.55', '97.71', '7279.13'];

const column = (page, name) =>
  page.locator('.rows table').first().evaluate((table, name) => {
    const at = [...table.rows[0].cells].findLastIndex((cell) => cell.textContent === name);
    return [...table.querySelectorAll('tbody tr:not(.why)')].map((row) => row.cells[at].textContent.replace(/[$,](?=\d)/g, ''));
  }, name);
const holds = (page, name, expected) => eventually(() => column(page, name), expected);

test('each sample file gives its stated result', async (t) => {
  const page = await open(t, `${site}price.html`);
  for (const name of ['clean.csv', 'excel-au.csv', 'semicolons-1252.csv', 'unicode-text.txt', 'workbook.xlsx', 'us-dates.csv']) {
    await page.setInputFiles('#usage-file', data('files/bad-rows.csv'));
    await holds(page, 'Inc GST', ['13.81', '507.34', '', '', '', '', '', '15.84']);
    await page.setInputFiles('#usage-file', data(`files/${name}`));
    await holds(page, 'Inc GST', CLEAN);
    await says(page.locator('.rows'), /Café/);
  }
  await says(page.locator('.warnings'), /month-first dates, because of row 2/);

  await page.setInputFiles('#usage-file', data('files/market-consumption.csv'));
  await says(page.locator('#network-error'), /holds the network/);
  await fill(page, { network: 'allgas', tariff: 'volume' });
  await holds(page, 'Inc GST', ['143.13', '470.29']);
});

test('rows are filtered, sorted, opened and downloaded, and their text stays text', async (t) => {
  const page = await open(t, `${site}price.html`);
  await page.setInputFiles('#usage-file', csvFile(readFileSync(data('files/bad-rows.csv'), 'utf8').replace('Vacant', '<img src=x>')));
  await fill(page, { 'rows-only': 'priced' });
  await page.getByRole('button', { name: 'Inc GST' }).click();
  await holds(page, 'site', ['=1+1', '<img src=x>', 'Mangled id']);
  await says(page.locator('.rows'), /rounded the MIRN/);
  await fill(page, { 'rows-search': 'MANGLED' });
  await holds(page, 'Inc GST', ['507.34']);
  await page.getByRole('button', { name: /open its working/ }).click();
  await total(page.locator('dialog'), '$507.34');
  await page.keyboard.press('Escape');
  assert.match(await download(page, 'Download the priced rows'), /^5400000017,'=1\+1,.*,13\.81,,$/m);
  assert.match(await download(page, 'Download a template'), /^site,network,tariff/);
});

test('pasted cells, dropped files, sheets and columns are read as the user says', async (t) => {
  const page = await open(t, `${site}price.html`);
  await page.getByText('Paste cells instead').click();
  await fill(page, { 'usage-paste': 'Network\tTariff\tStart\tEnd\tUsage\tOther\nallgas\tvolume\t1/7/2011\t30/9/2011\t250\t0\n' });
  await says(page.locator('.questions'), /MJ or GJ/);
  await press(page, 'GJ');
  await holds(page, 'Inc GST', ['2311.55']);
  await fill(page, { 'usage-column-6': 'mj' });
  // 92 × 0.5539, and its GST.
  await holds(page, 'Inc GST', ['56.06']);

  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], 'workbook.xlsx'));
    return transfer;
  }, [...readFileSync(data('files/workbook.xlsx'))]);
  await page.dispatchEvent('.drop', 'drop', { dataTransfer });
  await holds(page, 'Inc GST', CLEAN);
  await fill(page, { 'usage-sheet': 'Vacant' });
  await holds(page, 'Inc GST', ['15.84']);
});

test('a question has a button for each answer, and the total waits for one', async (t) => {
  const page = await open(t, `${site}price.html`);
  await fill(page, { network: 'allgas', tariff: 'volume' });
  const file = (gas) => csvFile(`site,from,to,gj\n<b>Cafe</b>,2011-07-01,2011-09-30,${gas}\n<b>Cafe</b>,2011-10-01,2011-12-31,5\n`);
  await page.setInputFiles('#usage-file', file(5000));
  // 92 × 0.5539 + 5 × 9.1118 is 96.52, and 106.17 with GST.
  await headline(page, /^Incomplete \$106\.17/);
  await holds(page, 'Ex GST', ['', '96.52']);
  await says(page.locator('.questions'), /row 2.*<b>Cafe<\/b>|<b>Cafe<\/b>.*row 2/i);
  await press(page.locator('.questions'), 'It is in MJ');
  await headline(page, /^\$212\.34/);
  await focused(page, 'result');
  assert.equal(await page.locator('.questions').count(), 0);

  await press(page, 'Undo these answers');
  await headline(page, /^Incomplete \$106\.17/);
  await press(page.locator('.questions'), /Leave out/);
  await headline(page, /^\$106\.17/);
  // An answer about a row is for that file alone, whatever the next is called.
  await page.setInputFiles('#usage-file', file('5.0'));
  await headline(page, /^\$212\.34/);
});

test("a saved mapping reads next month's file, on the page and on the command line", async (t) => {
  const file = (gas) => csvFile(`network,tariff,From,To,Usage\nallgas,volume,1/7/2011,30/9/2011,${gas}\n`);
  const page = await open(t, `${site}price.html`);
  await page.setInputFiles('#usage-file', file(5000));
  await press(page.locator('.questions'), 'MJ');
  await total(page, '$106.17');
  if (!(await page.getByText('Save this mapping').isVisible())) await page.getByText('How the file is read').click();
  const [saved] = await Promise.all([page.waitForEvent('download'), press(page, 'Save this mapping')]);

  const later = await open(t, `${site}price.html`);
  await later.setInputFiles('#usage-file', file(250000));
  await later.locator('.questions').waitFor();
  await later.setInputFiles('#usage-mapping', await saved.path());
  await total(later, '$2,311.55');
  const priced = execFileSync('target/debug/gas-tariff', ['price', '-', '--mapping', await saved.path()], { input: file(250000).buffer, encoding: 'utf8', stdio: 'pipe' });
  assert.match(priced, /,2101\.41,210\.14,2311\.55,/);
});

test('400,000 rows show progress, can be cancelled, and are paged', async (t) => {
  const page = await open(t, `${site}price.html`);
  const rows = Array.from({ length: 400_000 }, (_, row) => `site ${row},allgas,volume,2011-07-01,2011-07-10,${row === 123_456 ? 10 : 0}\n`);
  await page.locator('#usage-file').waitFor({ state: 'attached' });
  // Cancel is pressed from inside the page, so that a quick machine cannot finish first.
  await page.evaluate(() => {
    new MutationObserver((_, observer) => {
      if (!(document.querySelector('progress')?.value > 0)) return;
      observer.disconnect();
      document.querySelector('.progress button').click();
    }).observe(document.body, { subtree: true, attributes: true });
  });
  await page.setInputFiles('#usage-file', csvFile(`site,network,tariff,from,to,gj\n${rows.join('')}`));
  await says(page.getByRole('alert'), /Cancelled/);
  await focused(page, 'run-again');
  await page.getByRole('button', { name: 'Run again' }).click();
  // 399,999 × 6.09 + 106.33
  await says(page.locator('.facts'), /Including GST \$2,436,100\.24/);
  await page.getByRole('button', { name: 'Next' }).click();
  await says(page.locator('.position'), 'Showing 51 to 100 of 400,000');
  await page.getByRole('button', { name: 'Inc GST' }).click();
  await page.getByRole('button', { name: 'Inc GST' }).click();
  await eventually(async () => (await column(page, 'site'))[0], 'site 123456');
});

test('the market invoice is audited, with its deadlines and dispute file', async (t) => {
  const page = await open(t, `${site}audit.html`);
  await fill(page, { network: 'allgas' });
  await page.setInputFiles('#invoice-file', data('files/market-invoice.csv'));
  await holds(page, 'Difference ex GST', ['0.56', '353.15', '130.12']);
  await holds(page, 'Reason code', ['BDDF', 'RDFG', 'DUPL']);
  assert.match(await download(page, 'Download the dispute file'), /^5400000033,7,INV1001,T3,2011-11-07,[\d.,]+RDFG,.?Overcharged by \$353\.15 ex GST/m);
  await page.getByText('Deadlines and interest').click();
  await fill(page, { invoice_date: '7/11/2011', received: '8/11/2011' });
  await says(page.locator('.facts'), /Pay in full by 21 November 2011 Dispute by 15 November 2011/);
});

test('an invoice is audited against a site list, reads and an earlier invoice', async (t) => {
  const page = await open(t, `${site}audit.html`);
  await fill(page, { network: 'allgas' });
  for (const [slot, name] of [['sites', 'sites'], ['reads', 'reads'], ['earlier-1', 'earlier'], ['invoice', 'invoice']]) {
    await page.setInputFiles(`#${slot}-file`, data(`audit/${name}.csv`));
  }
  // The arithmetic is beside the same invoice in tests/native/audit/invoices.rs.
  await holds(page, 'Difference ex GST', ['1844.28', '3.63', '', '29.00', '2.77', '91.12', '-9.97']);
  await page.selectOption('#rows-only', '');
  await holds(page, 'Difference ex GST', ['0.00', '1844.28', '0.00', '3.63', '0.00', '0.00', '0.00', '', '29.00', '0.00', '2.77', '91.12', '-9.97', '']);
  await page.getByRole('button', { name: 'Row 8: open its working' }).click();
  await says(page.locator('dialog'), /sum of these parts.*\$2,904\.90.*\$1,791\.69/);
});

test("a demand site's data is analysed, from a file or the sample", async (t) => {
  const page = await open(t, `${site}capacity.html`);
  await page.getByRole('button', { name: 'Try a sample year' }).click();
  await says(page.locator('#app'), /hindsight.*Raises the MDQ.*Hours above the MHQ.*June 2012.*would set for 2012-13.*Earliest start/);
  assert.equal(await page.locator('.chart .dots circle').count(), 4);

  const days = Array.from({ length: 31 }, (_, day) => `${day + 1}/7/2011,${{ 9: 120, 19: 110 }[day] ?? 80}\n`);
  await headline(page, /^Example \$/);
  // The sample's site goes with the sample.
  await page.setInputFiles('#intervals-file', csvFile(`Date,GJ\n${days.join('')}`));
  await eventually(() => page.inputValue('#mdq'), '');
  await fill(page, { network: 'allgas', zone: 'DZ01', mdq: '100', mhq: '10' });
  await says(page.locator('.facts'), /MDQ on the last day 120 GJ Network charges \$4,696\.59/);
  assert.match(await download(page, 'Download as CSV'), /^July 2011,31,2550,120,100 then 120,4696\.59,469\.66,5166\.25$/m);
});

test('each kind of workbook is priced, and all its sheets together', async (t) => {
  const page = await open(t, `${site}price.html`);
  await fill(page, { network: 'allgas', tariff: 'volume' });
  for (const format of ['xlsx', 'xls', 'ods']) {
    await page.setInputFiles('#usage-file', data(`workbooks/report.${format}`));
    await holds(page, 'Ex GST', ['2101.41', '96.52', '', '96.52']);
    await fill(page, { 'usage-sheet': 'Homes' });
    await holds(page, 'Ex GST', ['96.52']);
    await press(page, 'Remove');
  }
});

test("a log's row is priced, and its working shown, from the reading before it", async (t) => {
  const page = await open(t, `${site}price.html`);
  await fill(page, { network: 'allgas', tariff: 'volume' });
  await page.setInputFiles('#usage-file', csvFile('Date,Reading\n30/09/2011,4130\n30/06/2011,4000\n'));
  await page.getByText('For meter readings').click();
  await fill(page, { heating_value: '38.5', pressure_factor: '1.0109' });
  // 50.9588 + 5.06 × 9.1118
  await holds(page, 'Ex GST', ['97.06', '']);
  await page.getByRole('button', { name: 'Row 2: open its working' }).click();
  await total(page.locator('dialog'), '$106.77');
});

test('each tool has a sample, and its answer is marked and on the first screen', async (t) => {
  const page = await open(t, undefined, { viewport: { width: 360, height: 700 } });
  // The invoice has a day too many, 153.6 GJ at 9.1118 for 6.6813, and a row twice: 0.60 + 410.66 + 697.52.
  for (const [name, figure] of [['price', /^Example \$/], ['audit', /^Example \$1,108\.78 overcharged/], ['capacity', /^Example \$/]]) {
    await page.goto(`${site}${name}.html`);
    await press(page, /Try a sample/);
    await headline(page, figure);
    await focused(page, 'result');
    assert.ok((await page.locator('.amount').boundingBox()).y < 600);
    assert.equal(await page.locator('.answer .chart').count(), 1);
  }
});

test('choices survive a corrected file, edited cells and a reload, but not another file', async (t) => {
  const page = await open(t, `${site}price.html`);
  const file = (gas) => `From,To,Burnt\n1/7/2011,30/9/2011,${gas}\n`;
  await fill(page, { network: 'allgas', tariff: 'volume' });
  await page.setInputFiles('#usage-file', csvFile(file(0)));
  await fill(page, { 'usage-column-3': 'gj' });
  await total(page, '$56.06');
  await page.setInputFiles('#usage-file', csvFile(file(250)));
  await total(page, '$2,311.55');

  await page.reload();
  await says(page.locator('.drop'), /rows\.csv.*Choose this file again/);
  await fill(page, { 'usage-paste': file(4.5) });
  await total(page, '$101.16');
  await fill(page, { 'usage-paste': file(250) });
  await page.reload();
  await total(page, '$2,311.55');

  await page.setInputFiles('#usage-file', csvFile('Start,End,Store,MJ\n1/7/2011,30/9/2011,7,0\n'));
  await total(page, '$56.06');
});

test('an error in a site list is named beside the answer, and other sites are still audited', async (t) => {
  const page = await open(t, `${site}audit.html`);
  await fill(page, { network: 'allgas' });
  await page.setInputFiles('#invoice-file', data('files/market-invoice.csv'));
  await page.setInputFiles('#sites-file', csvFile('mirn,tariff,mdq\n5400000099,demand,lots\n', 'our sites.csv'));
  await says(page.locator('.answer .warnings'), /our sites\.csv.*Row 2, column 'mdq'/);
  await holds(page, 'Difference ex GST', ['0.56', '353.15', '130.12']);

  // The site list is kept across a reload, but reads are not.
  await page.setInputFiles('#reads-file', csvFile('mirn,from,to,gj\n5400000099,2011-07-01,2011-07-31,1\n', 'our reads.csv'));
  await says(page.locator('.chosen'), /our reads\.csv/);
  await page.reload();
  await page.setInputFiles('#invoice-file', data('files/market-invoice.csv'));
  await says(page.getByRole('alert'), /our reads\.csv was lost.*Choose it again, or remove it/);
});

test("this year's data says why it has no total, and leads to an estimate", async (t) => {
  const page = await open(t, `${site}capacity.html`);
  await fill(page, { network: 'allgas', zone: 'DZ01', mdq: '100', mhq: '10' });
  await page.setInputFiles('#intervals-file', csvFile('Date,GJ\n13/7/2026,80\n14/7/2026,90\n'));
  await says(page.locator('.answer'), /No total.*because 1 month could not be priced\. No Allgas schedule covers 13 July 2026/);
  assert.doesNotMatch(await page.innerText('#result'), /rates_of/);
  await press(page, 'Show an estimate');
  await headline(page, /^Estimate \$/);
  await fill(page, { rates_of: '2011-12' });
  await headline(page, /^2011-12 rates \$/);
  assert.match(await download(page, 'Download as CSV'), /^Answer,"?2011-12 rates: \$/m);
});

test('settings chosen for one file are not applied to the next without a warning', async (t) => {
  const page = await open(t, `${site}audit.html`);
  const invoice = (name, year) => ({ ...csvFile(`network,tariff,from,to,Usage,billed_ex_gst\nallgas,volume,${year}-07-01,${year}-07-31,25,300\n`), name });
  await page.setInputFiles('#invoice-file', invoice('july.csv', 2011));
  await press(page.locator('.questions'), 'GJ');
  await page.getByText('Deadlines and interest').first().click();
  await page.fill('#invoice_date', '5/8/2011');
  await page.keyboard.press('Tab');
  await headline(page, /overcharged/);
  await page.setInputFiles('#invoice-file', invoice('later.csv', 2026));
  await says(page.locator('.answer'), /Not checked.*settings that you chose for an earlier file.*Show an estimate/);
  assert.equal(await page.inputValue('#invoice_date'), '');
});

test("the capacity page takes the calculator's newest site, and names it", async (t) => {
  const page = await open(t);
  for (const mdq of ['100', '200']) {
    await page.goto(`${site}#from=2014-07-01&to=2014-07-31&mdq=${mdq}&mhq=10&zone=DZ01&tariff=demand&network=allgas`);
    await page.locator('.amount').waitFor();
    await page.goto(`${site}capacity.html`);
    await eventually(() => page.inputValue('#mdq'), mdq);
  }
  await page.setInputFiles('#intervals-file', csvFile('Date,GJ\n13/7/2014,80\n15/7/2014,90\n'));
  await headline(page, /^Proposed 2014-15 rates,? Days missing,? Incomplete No recommendation/);
  await says(page.locator('.answer'), /Site Allgas.*MDQ 200 GJ at the start, MHQ 10 GJ/);
});

test('on a phone, the box being typed in stays put while the answer above it changes', async (t) => {
  const page = await open(t, `${site}capacity.html`);
  await page.setViewportSize({ width: 360, height: 700 });
  await press(page, 'Try a sample year');
  await headline(page, /^Example \$/);
  await page.click('#mdq');
  const top = async () => Math.round((await page.locator('#mdq').boundingBox()).y / 5);
  const before = await top();
  await page.keyboard.type('x');
  await says(page.getByRole('alert').first(), /not a number/);
  await eventually(top, before);
});

test("a failed row's reason stays in sight beside the inputs", async (t) => {
  const page = await open(t, `${site}price.html`, { viewport: { width: 1280, height: 900 } });
  await page.setInputFiles('#usage-file', csvFile('site,network,tariff,from,to,gj\nThe Riverside Commercial Laundry,allgas,volume,2021-07-01,2021-09-30,250\n'));
  const [reason, table] = [await page.locator('.why .problem').boundingBox(), await page.locator('.rows .scroll').boundingBox()];
  assert.ok(reason.x + reason.width <= table.x + table.width);
});

test('a printed report has its warnings and assumptions straight after the figure', async (t) => {
  const page = await open(t, `${site}capacity.html`);
  await page.locator('.empty-state button').first().click();
  await page.locator('.amount strong').waitFor();
  await page.emulateMedia({ media: 'print' });
  await says(page.locator('.caveats .warnings'), /Hours above the MHQ: /);
  const assumption = await page.locator('.assumptions > .notes li').first().textContent();
  assert.ok((await page.locator('.caveats .notes li').allTextContents()).includes(assumption));
  const [caveats, chart] = [await page.locator('.caveats').boundingBox(), await page.locator('.chart').first().boundingBox()];
  assert.ok(caveats.y < chart.y);
  await page.emulateMedia({ media: 'screen' });
  await eventually(() => page.locator('.caveats').count(), 0);
});
