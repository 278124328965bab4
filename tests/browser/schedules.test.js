import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { csvFile, data, download, eventually, fill, headline, open, released, says, site, stored, total, visit } from './support.js';

test("a new year's rates are entered, priced with, and still there offline", async (t) => {
  const page = await open(t, `${site}schedules.html`, { serviceWorkers: 'allow' });
  await page.getByRole('button', { name: 'Enter new rates' }).click();
  await fill(page, { 'draft-from': '1/7/2026', 'draft-to': '30/6/2027', 'draft-rate-0-0-0': '90' });
  await says(page.locator('.checked'), /first 1\.7 GJ a day': the rate is blank/);
  await fill(page, { 'draft-paste-0': 'Base Charge ($/day) $90\nUp to 1.7 GJ ($/GJ) $15.50\nNext 8.3 GJ $11.00\nOver 10 GJ $8.00' });
  await says(page.locator('.checked'), /90 is far from 0\.7062/);
  await fill(page, { 'draft-rate-0-0-0': '0.90' });
  await says(page.locator('.checked'), /^You can save this schedule, but it is incomplete\. Left out because their rates are blank: tariff demand, DZ01;/);
  await page.getByRole('button', { name: 'Save and price a bill' }).click();

  // 9 + 17 × 15.50 + 3 × 11 = 305.50
  await fill(page, { to: '10/7/2026', mj: '20000' });
  await total(page, '$336.05');
  await says(page.locator('.bill'), /The 2026-27 rates are for/);
  assert.equal(await page.locator('.bill .warnings').count(), 0);
  await says((await open(t, page.url())).locator('#app > [role=alert]'), /sender's own schedule/);

  await eventually(() => page.evaluate(() => navigator.serviceWorker.controller !== null), true);
  await page.context().setOffline(true);
  await page.reload();
  await total(page, '$336.05');
  assert.equal(await page.locator('#app > [role=alert] li').count(), 0);
  await visit(page, 'Your own rates');
  await headline(page, '2 of 3 networks with current rates');
  await says(page.locator('.saved'), /Allgas 2026-27: your own/);
  assert.equal(JSON.parse(await download(page, 'Export JSON')).format, 1);
});

test('the structure of a schedule can be changed for another distributor', async (t) => {
  const page = await open(t, `${site}schedules.html`);
  await page.getByRole('button', { name: 'Enter new rates' }).click();
  await page.getByLabel('Change the tariffs, charges and blocks').check();
  await page.getByRole('button', { name: 'Remove the last block' }).nth(1).click();
  await fill(page, { 'draft-network': 'ATCO', 'draft-from': '1/1/2026', 'draft-to': '31/12/2026', 'draft-id-0': 'B2', 'draft-per-0-0': 'year' });
  await fill(page, { 'draft-rate-0-0-0': '357.85', 'draft-limit-0-1-0': '0.274', 'draft-rate-0-1-0': '9.05', 'draft-rate-0-1-1': '5.40' });
  await page.getByRole('button', { name: 'Save and price a bill' }).click();
  await fill(page, { to: '31/12/2026', mj: '200,000' });
  await says(page.locator('.bill'), /Without GST \$1,802\.89.*ATCO, B2/);
});

test('a failed import or full storage loses nothing', async (t) => {
  const page = await open(t, `${site}schedules.html`);
  await fill(page, { 'start-from': 'Allgas 2008-09' });
  await page.setInputFiles('#import', data('schedules/atco-2026.toml'));
  await says(page.locator('.saved'), /ATCO 2026/);
  assert.equal(await page.locator('#start-from :checked').textContent(), 'Allgas 2008-09');
  await page.evaluate(() => localStorage.setItem('gas-tariff:schedule:later:2030-07-01', '{"format": 2}'));
  const before = await stored(page);

  for (const [file, reason] of [['broken/block-gap.toml', /there is no rate from 10 to 12 GJ/], ['schedules/atco-2026.toml', /also covers/], ['files/workbook.xlsx', /Could not import workbook\.xlsx/]]) {
    await page.setInputFiles('#import', data(file));
    await says(page.getByRole('status'), reason);
  }
  await says(page.locator('.saved'), /version 2 is unknown/);
  await page.evaluate(() => {
    for (let size = 1 << 23, filler = ''; size > 0; size >>= 1) {
      try {
        localStorage.setItem('filler', filler + 'x'.repeat(size));
        filler += 'x'.repeat(size);
      } catch {
        // That much does not fit, so try half.
      }
    }
  });
  await page.getByRole('button', { name: 'Edit' }).click();
  await fill(page, { 'draft-title': 'A much longer title, for which there is no room left in this browser' });
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await says(page.getByRole('status'), /storage is full/);
  await says(page.locator('#editor'), /these changes will be lost when the page closes/);
  await page.evaluate(() => localStorage.removeItem('filler'));
  assert.deepEqual(await stored(page), before);
  assert.match(await page.inputValue('#draft-title'), /no room left/);
});

test('browser data saved by a release still opens', async (t) => {
  const page = await open(t, `${site}glossary.html`);
  for (const [key, file] of Object.entries(released.storage)) {
    await page.evaluate(([key, json]) => localStorage.setItem(key, json), [key, readFileSync(data(`released/${file}`), 'utf8')]);
  }
  await page.goto(`${site}#from=2023-09-21&to=2023-10-05&gj=30&tariff=seasonal&network=wattle`);
  await total(page, '$209.00');
  await page.goto(`${site}price.html`);
  await page.setInputFiles('#usage-file', { name: 'a.csv', mimeType: 'text/csv', buffer: Buffer.from('network,tariff,from,to,gj\nwattle,seasonal,2023-09-21,2023-10-05,30') });
  await says(page.locator('.rows tbody'), /\$209\.00 These rates are invented\.$/);
});

test('a schedule is varied, tested against the controls, and given a pass-through', async (t) => {
  const page = await open(t, `${site}vary.html`);
  await says(page.locator('#changes'), /Allgas 2012-13 \(estimated\).*Base charge 0\.5539 0\.6142 \+10\.89%.*9\.1118 10\.2088/);
  assert.deepEqual([await page.inputValue('#cpi'), await page.inputValue('#x-volume')], ['179.5/176.7', '-0.0915']);
  await fill(page, { cpi: '10', 'x-volume': '0' });
  await says(page.locator('#changes'), /0\.5539 0\.6093/);

  await page.getByText('Add up the quantities from a file').click();
  await page.setInputFiles('#sold-file', data('files/clean.csv'));
  await eventually(() => page.inputValue('#sold-0'), '215');
  await says(page.locator('#controls'), /Rebalancing: volume Within 12\.2000%/);

  await fill(page, { cost: '1,163,081', recovered: '328,070 + 718,843', actual_cost: '972,072 + 54,417', total_tj: '10,215', demand_tj: '7,015', demand_mhq: '2,743' });
  await says(page.locator('#recovery'), /Yes: the threshold is \$669,000\.00.*\$20,424\.00.*\$0\.1119 per GJ.*\$0\.7838/);
  await page.getByRole('button', { name: 'Add these loadings' }).click();
  await page.getByRole('button', { name: 'Save as my schedule' }).click();
  await says(page.locator('.news'), /^Saved/);
  await fill(page, { cpi: '11' });
  await says(page.locator('.news'), '');
  // 0.6093 + 10.0230 + 0.1119 = 10.74
  await page.goto(`${site}#from=2012-07-01&to=2012-07-01&gj=1&tariff=volume&network=allgas`);
  await headline(page, 'Estimate $11.81 including GST');
});

test('an error in a variation marks its own box, and leaves nothing to save', async (t) => {
  const page = await open(t, `${site}vary.html`);
  const marked = () => page.locator('[aria-invalid=true]').evaluateAll((boxes) => boxes.map(({ id }) => id).join());
  for (const id of ['cpi', 'x-demand', 'loading-mhq']) {
    await fill(page, { [id]: 'abc' });
    await eventually(marked, id);
    assert.equal(await page.getByRole('button', { name: /Save as my schedule|Export/ }).count(), 0);
    await fill(page, { [id]: '0' });
    await eventually(marked, '');
  }
  await fill(page, { cpi: '900', 'x-volume': '5', 'loading-gas': '-500' });
  await eventually(marked, 'cpi,x-volume,loading-gas');
});

test("a second tab sees a saved edit, and asks before overwriting it", async (t) => {
  const first = await open(t, `${site}schedules.html`);
  await first.setInputFiles('#import', data('schedules/atco-2026.toml'));
  await says(first.locator('.saved'), /ATCO 2026/);
  const [second, prices] = [await first.context().newPage(), await first.context().newPage()];
  await second.goto(`${site}schedules.html`);
  await prices.goto(`${site}price.html`);
  await prices.setInputFiles('#usage-file', csvFile('network,tariff,from,to,gj\natco,B2,2026-01-01,2026-12-31,0\n'));
  await says(prices.locator('.rows'), /357\.85/);
  for (const page of [first, second]) await page.getByRole('button', { name: 'Edit' }).click();

  await fill(first, { 'draft-rate-0-0-0': '400' });
  await first.getByRole('button', { name: 'Save', exact: true }).click();
  await says(prices.locator('.rows'), /400\.00/);
  const asked = [];
  second.on('dialog', (dialog) => (asked.push(dialog.message()), dialog.dismiss()));
  await fill(second, { 'draft-rate-0-0-0': '500' });
  await second.getByRole('button', { name: 'Save', exact: true }).click();
  assert.match(asked.join(' '), /changed in another tab/);
  assert.match((await stored(second))['gas-tariff:schedule:atco:2026-01-01'], /"400"/);
  assert.equal(await second.inputValue('#draft-rate-0-0-0'), '500');
});

test('a change of structure keeps the focus beside it', async (t) => {
  const page = await open(t, `${site}schedules.html`);
  await page.getByRole('button', { name: 'Enter new rates' }).click();
  await page.getByLabel('Change the tariffs, charges and blocks').check();
  for (const [button, focused] of [['Add a block', 'draft-rate-0-0-1'], ['Add a charge', 'draft-label-0-2'], ['Add a tariff', 'draft-id-11'], ['Remove the tariff', 'draft-id-10']]) {
    await page.getByRole('button', { name: button }).first().click();
    await eventually(() => page.evaluate(() => document.activeElement.id), focused);
  }
});
