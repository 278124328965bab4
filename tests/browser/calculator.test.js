import assert from 'node:assert/strict';
import { test } from 'node:test';
import { download, eventually, fill, open, released, says, site, total } from './support.js';

/** 92 × 0.36 + 0.7544 × 23.63 + 1.7664 × 16.87 + 1.9792 × 8.02 = 96.62, and its GST. */
const EXAMPLE = '$106.28';

for (const [timezoneId, locale] of [['America/Los_Angeles', 'en-US'], ['Australia/Sydney', 'en-AU']]) {
  test(`volume, demand and services are priced through the form in ${timezoneId}`, async (t) => {
    const page = await open(t, site, { timezoneId, locale });
    await total(page, EXAMPLE);
    await says(page.locator('.bill'), /not today's prices.*1 July 2011 to 30 June 2012.*only the network part/);

    // Sydney's clocks went back on 1 April 2012, and those of Los Angeles on 6 November 2011.
    await fill(page, { network: 'allgas', from: '2/12/2011', to: ' 1 Mar 2012 ', mj: '4,217' });
    await total(page, '$97.71');
    await fill(page, { from: '2011-10-01', to: '2012-04-30', mj: '0' });
    await says(page.locator('.total'), /\$129\.78.*213 days/);

    await fill(page, { tariff: 'demand', zone: 'DZ01', from: '1/7/2011', to: '31/7/2011', mdq: '200', mhq: '15' });
    await total(page, '$7,663.89');
    assert.equal(await page.locator('[name=mj]').count(), 0);
    await says(page.locator('.working'), /75 GJ × 31 days\. Appendix B, section 2 2,325 GJ-days \$0\.8818 \$2,050\.1850/);

    await fill(page, { tariff: '', 'services-disconnection': '2' });
    await total(page, '$114.55');
  });
}

test('a householder is guided to a tariff and prices two meter readings', async (t) => {
  const page = await open(t, site);
  await page.getByText('Not sure of your network').click();
  await fill(page, { 'guide-area': 'Rockhampton or Gladstone', 'guide-use': 'other' });
  await says(page.locator('.total'), /Envestra, Tariff C \(commercial\), Northern/);
  await fill(page, { 'guide-area': 'Toowoomba', period_mode: 'reads', previous_read_date: '4/7/2011', current_read_date: '3/10/2011', gas_mode: 'meter' });
  await fill(page, { previous_index: '1200', current_index: '1400' });
  await says(page.locator('#heating_value-error'), /printed on the bill/);
  await fill(page, { heating_value: '39.81', pressure_factor: '1.0989' });
  await total(page, '$143.13');
});

test('a wrong value stays, with its message beside it and no total', async (t) => {
  const page = await open(t, site);
  await page.locator('#mj').fill('');
  await page.locator('#mj').pressSequentially('12,5');
  await fill(page, { to: '31/9/2011' });
  await says(page.locator('#mj-error'), /ambiguous/);
  await says(page.locator('#to-error'), /not a day/);
  await says(page.locator('.ticker'), /^No total/);
  assert.deepEqual([await page.inputValue('#mj'), await page.getAttribute('#mj', 'aria-invalid'), await page.locator('.amount').count()], ['12,5', 'true', 0]);
});

test('dates with no schedule are one click from the nearest rates or an estimate', async (t) => {
  const page = await open(t, site);
  await fill(page, { network: 'allgas', from: '1/7/2027', to: '10/7/2027', mj: '0' });
  await page.getByRole('button', { name: 'Use the 2014-15 rates' }).click();
  await total(page, '$7.77');
  await says(page.locator('.bill'), /proposed rates, not today's prices.*not the prices for these dates/);

  await fill(page, { rates_of: '' });
  await page.getByRole('button', { name: 'Estimate from CPI' }).click();
  await page.getByLabel('CPI for 2027-28').pressSequentially('3.1');
  await says(page.locator('.bill'), /^Estimated network charges.*may differ widely.*2027-28: CPI 3\.1%/);
  assert.match(await download(page, 'Download CSV'), /Total including GST,estimated/);
});

test('the address holds the calculation, and back and forward step through it', async (t) => {
  const page = await open(t, site);
  await fill(page, { network: 'allgas' });
  // 92 × 0.5539 + 4.5 × 9.1118 = 91.96
  await total(page, '$101.16');
  await page.locator('#mj').click();
  await page.keyboard.press('Control+a');
  await page.keyboard.type('250000');
  await total(page, '$2,311.55');
  assert.equal(new URL(page.url()).search, '');
  await total(await open(t, page.url()), '$2,311.55');
  assert.equal(JSON.parse(await download(page, 'Download JSON')).inc_gst, '2311.55');

  for (const [move, expected] of [['goBack', '$101.16'], ['goBack', EXAMPLE], ['goForward', '$101.16']]) {
    await page[move]();
    await total(page, expected);
  }
});

test('released links open, and a damaged or dependent one says so', async (t) => {
  const page = await open(t);
  for (const [fragment, incGst] of Object.entries(released.links)) {
    await page.goto(site + fragment);
    await eventually(async () => (await page.innerText('.amount strong')).replace(/[$,]/g, ''), incGst);
  }
  for (const fragment of ['from=2011-07-01&to=2011-07-31&gj=25', '%E0%A4%A', 'netwrk=allgas']) {
    await page.goto(`${site}#${fragment}`);
    await says(page.locator('#app > [role=alert]'), /This link is damaged/);
    await total(page, EXAMPLE);
  }
  await page.goto(`${site}#own=Allgas+2011-12+[0]&from=2011-07-01&to=2011-07-31&gj=25&tariff=volume&network=allgas`);
  await says(page.locator('#app > [role=alert]'), /sender's own schedule, 'Allgas 2011-12'/);
});

test('a bill prints on one page, without the form', async (t) => {
  const page = await open(t, `${site}#from=2014-07-01&to=2014-07-31&mdq=900&mhq=15&services=disconnection,reconnection&zone=DZ07&tariff=demand&network=allgas`);
  await page.locator('.amount').waitFor();
  await page.emulateMedia({ media: 'print' });
  assert.equal(await page.locator('form').isVisible(), false);
  assert.equal((await page.pdf({ format: 'A4' })).toString('latin1').match(/\/Type\s*\/Page\b/g).length, 1);
});

test('usage is compared across years, zones and classes', async (t) => {
  const page = await open(t, `${site}compare.html#from=2011-07-01&to=2011-07-10&gj=10&tariff=volume&network=allgas`);
  await fill(page, { basis: 'excluded' });
  await says(page.locator('.card table'), /2014-15 \(proposed\) \$124\.37 \+\$27\.71 \+\$1\.52 \+\$26\.19/);
  await fill(page, { compare: 'classes' });
  await says(page.locator('.card'), /The distributor assigns the class/);
  await fill(page, { tariff: 'demand', compare: 'zones' });
  await page.reload();
  await eventually(() => page.locator('.card tbody tr').count(), 10);
});

test('the rates can be read, switched and downloaded without JavaScript', async (t) => {
  const page = await open(t, site, { javaScriptEnabled: false });
  await page.getByRole('link', { name: 'The tables of rates' }).click();
  await page.getByRole('link', { name: 'Allgas 2014-15' }).click();
  await says(page.locator('main'), /They are proposed.*\$11\.7306.*\$0\.5190.*Repair: Table 4/);
  await page.getByLabel('Including GST', { exact: true }).check();
  await says(page.locator('main'), /\$12\.90366/);
  assert.doesNotMatch(await page.innerText('main'), /11\.7306/);
  assert.match(await download(page, 'Download CSV'), /demand,DZ07,MDQ,50,125,0\.5190/);

  const scripted = await open(t, page.url());
  await scripted.getByRole('link', { name: 'Price DZ07' }).click();
  await says(scripted.locator('.total'), /DZ07.*1 July 2014 to 30 September 2014/);
});
