// Bill impact, next year's cost, many sites' capacity, and exporting them. The figures are worked out in the native tests.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { csvFile, download, eventually, fill, headline, open, press, says, site } from './support.js';

const BILLS = `site,segment,network,tariff,from,to,gj
<b>Flat</b>,Homes,allgas,volume,2011-07-01,2011-10-08,1
Shop,Business,allgas,volume,2011-07-01,2011-10-08,100
<b>Flat</b>,Homes,allgas,volume,2011-10-09,2012-01-16,2
`;
const card = (page, title) => page.locator('.card', { has: page.getByRole('heading', { name: title, exact: true }) });

async function workbook(page) {
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, 'Download the workbook')]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

test('an impact is grouped by any column, keeps its settings, and prints under its title', async (t) => {
  const page = await open(t, `${site}impact.html`);
  await page.setInputFiles('#usage-file', csvFile(BILLS));
  await says(page.getByRole('alert'), /Choose the year of the rates/);
  await fill(page, { before: '2011-12', after: '2014-15', by: 'segment' });
  // From 1104.68 to 1420.11.
  await headline(page, /^Proposed 2014-15 rates \+28\.6% overall/);
  await says(card(page, 'By segment'), /Business \+28\.7% \$966\.57 \$1,243\.68 .* Homes \+27\.7% \$138\.11 \$176\.43/);
  await says(card(page, 'The biggest rises'), /<b>Flat<\/b> \$138\.11/);
  assert.match(await download(page, 'Download each site as CSV'), /^Shop,Business,1,966\.57,1243\.68,277\.11,28\.7,15\.23,261\.88$/m);

  await fill(page, { 'report-title': 'Board <i>paper</i>' });
  const { name, bytes } = await workbook(page);
  assert.deepEqual([name, bytes.subarray(0, 2).toString()], ['proposed-2014-15-rates-bill-impact.xlsx', 'PK']);
  await page.emulateMedia({ media: 'print' });
  await says(page.locator('h1'), 'Board <i>paper</i>');
  await says(page.locator('.entered'), /Before 2011-12.* After 2014-15/);
  await page.emulateMedia({ media: 'screen' });
  await says(page.locator('h1'), 'Bill impact');

  await page.reload();
  await page.setInputFiles('#usage-file', csvFile(BILLS));
  await card(page, 'By segment').waitFor();
  await page.setInputFiles('#usage-file', csvFile(BILLS.replace('segment', 'kind'), 'other.csv'));
  await card(page, 'By tariff').waitFor();
});

test('a workbook exported from the page gets the same prices on the command line', async (t) => {
  const page = await open(t, `${site}price.html`);
  await page.setInputFiles('#usage-file', csvFile(BILLS));
  await headline(page, /including GST/);
  const priced = execFileSync('target/debug/gas-tariff', ['price', '-', '--sheet', 'Rows'], { input: (await workbook(page)).bytes, encoding: 'utf8', stdio: 'pipe' });
  assert.match(priced, /^Shop,Business,allgas,volume,2011-07-01,2011-10-08,100,100,966\.57,/m);
});

test("next year's cost takes growth, and shows its assumptions", async (t) => {
  const page = await open(t, `${site}forecast.html`);
  await fill(page, { year: '2014-15', gas_growth: '10', site_growth: 'some' });
  await page.setInputFiles('#usage-file', csvFile('site,network,tariff,from,to,gj\nA,allgas,volume,2011-09-01,2011-09-30,51\n'));
  await eventually(() => page.locator('#site_growth').getAttribute('aria-invalid'), 'true');
  await fill(page, { site_growth: '2' });
  await headline(page, /^Forecast Proposed 2014-15 rates \$676\.74 excluding GST/);
  await says(card(page, 'Assumptions'), /Forward by 3 years Growth in sites \+2%/);
});

test('capacity for many sites shows a summary table, and each site can be opened', async (t) => {
  const page = await open(t, `${site}capacity.html`);
  await page.setInputFiles('#sites-file', csvFile('site,network,zone,mdq,mhq\nA,allgas,DZ01,200,15\nB,allgas,DZ01,190,15\nC,allgas,DZ99,190,15\n'));
  const day = (at) => new Date(Date.UTC(2011, 6, 1 + at)).toISOString().slice(0, 10);
  const year = (name, gas) => Array.from({ length: 366 }, (_, at) => `${name},${day(at)},${gas}\n`).join('');
  await page.setInputFiles('#intervals-file', csvFile(`site,date,gj\n${year('A', 150)}${year('B', 180)}${year('C', 1)}`));
  // 50 and 10 GJ at 0.6218, for 366 days.
  await headline(page, /^Some sites left out \$13,654\.73 less/);
  await says(card(page, 'Sites to check'), /C .*Not analysed\./);
  assert.match(await download(page, 'Download as CSV'), /^B,,allgas,DZ01,/m);
  await fill(page, { only: 'B' });
  await headline(page, /^\$2,275\.79 less/);
  await card(page, 'Headroom above the peak day').waitFor();
  await fill(page, { only: 'C' });
  await says(page.getByRole('alert'), /DZ99/);
  await page.setInputFiles('#intervals-file', csvFile(`site,date,gj\n${year('A', 150)}`, 'one.csv'));
  await headline(page, /^\$11,378\.94 less/);
});
