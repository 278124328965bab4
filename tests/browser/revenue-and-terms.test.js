// Where a charge goes, the terms' answers, and each arrangement's page.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { csvFile, data, download, eventually, fill, headline, HOME, open, press, says, site, visit } from './support.js';

const BILL = '#from=2011-07-01&to=2011-09-30&gj=250&tariff=volume&network=allgas';
const unfold = (page) => page.locator('summary', { hasText: 'Where your network charge goes' }).click();

test('the breakdown of a bill loads only when opened, and updates with the bill', async (t) => {
  const page = await open(t);
  const fetched = [];
  page.on('request', (request) => fetched.push(request.url()));
  await page.goto(`${site}${BILL}`);
  await page.locator('.amount').waitFor();
  const loaded = () => fetched.some((url) => /tools|shares/.test(url));
  assert.equal(loaded(), false);
  await unfold(page);
  // 37.73% and 26.26% of $2,101.41.
  await says(page.locator('#shares'), /\$2,101\.41 excluding GST.*\$1,344\.7\d pays.*Interest to lenders 37\.73%.*Haulage charge \$2,101\.41/);
  assert.equal(loaded(), true);
  await fill(page, { gj: 'x' });
  await page.locator('#shares').waitFor({ state: 'detached' });
  await fill(page, { gj: '0' });
  // 92 × 0.5539
  await headline(page.locator('#shares'), /^2011-12 rates \$50\.96/);

  await page.goto(`${site}${HOME}`);
  await page.reload();
  await unfold(page);
  await says(page.locator('#shares'), /Not on record.*Australian Gas Networks/);
});

test("a change in network costs changes the visitor's bill, and an invalid value shows an error beside its box", async (t) => {
  const page = await open(t, `${site}${BILL}`);
  await page.locator('.amount').waitFor();
  await visit(page, 'Where it goes');
  await press(page, "Undo the Tribunal's decision");
  // $2,101.41 × 0.97098
  await says(page.locator('.answer').first(), /^Prices.* -2\.90% in prices Your haulage charge of \$2,101\.41 would be \$2,040\.4\d/);
  await page.getByLabel("The first year's prices are already set").check();
  await says(page.locator('.answer').first(), /Your haulage charge stays at \$2,101\.41/);
  await fill(page, { 'debt-share': '120' });
  await says(page.locator('#debt-share-error'), /must be from 0 to 100/);
  await page.reload();
  await eventually(() => page.inputValue('#debt-share'), '120');
});

test("another network's figures load, appear in another tab, and survive loading a bad file", async (t) => {
  const page = await open(t, `${site}revenue.html`);
  await headline(page.locator('.answer').first(), /^Example 2011-12 rates \$/);
  await fill(page, { network: 'envestra' });
  await headline(page.locator('#result'), 'Not on record');
  const other = await page.context().newPage();
  await other.goto(`${site}revenue.html`);
  await fill(other, { network: 'envestra' });

  const figures = readFileSync(data('released/revenue-1.toml'), 'utf8').replace('"allgas"', '"envestra"');
  await page.setInputFiles('#figures-file', csvFile(figures, 'ours.toml'));
  for (const tab of [page, other]) await says(tab.locator('#result'), /Cost of capital \(WACC\) 9\.504%/);
  await fill(page, { opex: '10' });
  await page.reload();
  await headline(page.locator('#result'), /^Your figures \+3\.\d\d%/);
  await page.setInputFiles('#figures-file', csvFile(figures.replace('"60"', '"160"'), 'bad.toml'));
  await says(page.locator('.inputs'), /Could not load bad\.toml\. capital\.debt_share.*envestra, 2011-16/);
  assert.equal(await page.evaluate(() => localStorage.getItem('gas-tariff:revenue:envestra:2011-07-01').includes('format = 1')), true);
});

test('the terms answer with their clauses, and a date can be put in a calendar', async (t) => {
  const page = await open(t, `${site}${BILL}`);
  await page.locator('.amount').waitFor();
  await visit(page, 'Terms');
  await fill(page, { 'meter-test-error': '4', 'dates-event': 'transfer', 'dates-date': '2/4/2012' });
  await says(page.locator('#meter-test'), /Answer \$64\.24 credit.*4\.1\.4.*Your bill: Allgas/);
  await headline(page.locator('#dates'), '18 April 2012');
  assert.match(await download(page, 'Download a calendar file'), /DTSTART;VALUE=DATE:20120418\r\n/);

  await fill(page, { network: 'envestra' });
  await headline(page.locator('#dates'), '24 April 2012');
  assert.equal(await page.locator('#meter-test').count(), 0);
  await press(page.locator('#transfer'), 'Try an example');
  await headline(page.locator('#transfer'), /Example \$500\.00/);
  await fill(page, { 'transfer-hours': 'x' });
  await says(page.locator('#transfer-hours-error'), /^'x' is not a number/);
  await fill(page, { 'transfer-hours': '2' });
  await headline(page.locator('#transfer'), /Example \$300\.00/);
  await fill(page, { 'transfer-people': '4' });
  await headline(page.locator('#transfer'), /Estimate \$500\.00/);

  await fill(page, { network: 'allgas', 'dates-event': 'invoice' });
  await fill(page, { network: 'envestra' });
  await eventually(() => page.inputValue('#dates-event'), '');
  await fill(page, { network: 'allgas' });
  await eventually(() => page.inputValue('#dates-event'), 'invoice');
});

test("an arrangement's page has its rules, and a calculation only where there is one", async (t) => {
  const page = await open(t, `${site}arrangements/index.html`);
  await page.getByRole('link', { name: 'Allgas 2011-16' }).click();
  await press(page.locator('#redundant-asset'), 'Try an example');
  await headline(page, /^Example \$1,328,895\.71/);
  await says(page.locator('main'), /1\.125 kPa.*T&C 5\.2\.1/);
  assert.deepEqual(await page.locator('.question').evaluateAll((cards) => cards.map(({ id }) => id)), ['extension', 'redundant-asset']);
});

test('a variation can be late, or carry a loading on MDQ', async (t) => {
  const page = await open(t, `${site}vary.html`);
  await fill(page, { 'vary-from': 'Envestra 2011-12' });
  await fill(page, { cost: '1,200,000', total_tj: '16,000', demand_tj: '10,000', demand_mdq: '50,000' });
  await press(page, 'Add these loadings to the variation');
  await says(page.locator('#changes'), /pass-through on MDQ 1\.25/);
  await press(page, 'Try sample quantities');
  await says(page.locator('main'), /left at 1,000 is a sample value/);
  await page.reload();
  await says(page.locator('main'), /left at 1,000 is a sample value/);
  assert.equal(await page.inputValue('#sold-0'), '1,000');
  await says(page.locator('#changes'), /Envestra.*pass-through on MDQ 1\.25/);
  assert.equal(await page.inputValue('#cost'), '1,200,000');
  await page.selectOption('#vary-from', { index: 3 });
  await page.check('#late');
  await says(page.locator('#changes'), /repeat last July's change.*X = -0\.04/);
  await says(page.locator('#controls'), /nothing to test/);
});
