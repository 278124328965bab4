import assert from 'node:assert/strict';
import { test } from 'node:test';
import { download, eventually, fill, focused, headline, HOME, open, press, released, says, site, total } from './support.js';

for (const [timezoneId, locale] of [['America/Los_Angeles', 'en-US'], ['Australia/Sydney', 'en-AU']]) {
  test(`volume, demand and services are priced through the form in ${timezoneId}`, async (t) => {
    const page = await open(t, site + HOME, { timezoneId, locale });
    await headline(page, '2011-12 rates $106.28 including GST');
    await says(page.locator('.bill'), /only the network part.*1 July 2011 to 30 June 2012, and are not today's prices/);

    // Sydney's clocks went back on 1 April 2012, and those of Los Angeles on 6 November 2011.
    await fill(page, { network: 'allgas', from: '2/12/2011', to: ' 1 Mar 2012 ', mj: '4,217' });
    await total(page, '$97.71');
    await fill(page, { from: '2011-10-01', to: '2012-04-30', mj: '0' });
    await says(page.locator('.total'), /\$129\.78.*213 days/);

    await fill(page, { tariff: 'demand', zone: 'DZ01', from: '1/7/2011', to: '31/7/2011', mdq: '200', mhq: '15' });
    await total(page, '$7,663.89');
    assert.equal(await page.locator('[name=mj]').count(), 0);
    await says(page.locator('.working').first(), /2,325 GJ-days \$0\.8818 \$2,050\.19/);
    await page.getByText('The exact working').click();
    await says(page.locator('.exact'), /75 GJ × 31 days\. Appendix B, section 2 2,325 GJ-days \$0\.8818 \$2,050\.1850/);

    await fill(page, { tariff: '', 'services-disconnection': '2' });
    await total(page, '$114.55');
  });
}

test('two meter readings are priced', async (t) => {
  const page = await open(t, site);
  await fill(page, { area: 'Toowoomba', use: 'home', period_mode: 'reads', previous_read_date: '4/7/2011', current_read_date: '3/10/2011', gas_mode: 'meter' });
  await fill(page, { previous_index: '1200', current_index: '1400' });
  await press(page, 'Show the charges');
  await says(page.locator('#heating_value-error'), /printed on the bill/);
  await fill(page, { heating_value: '39.81', pressure_factor: '1.0989' });
  await total(page, '$143.13');
});

test('an invalid value is kept, with an error beside it and no total', async (t) => {
  const page = await open(t, site + HOME);
  await page.locator('#mj').fill('');
  await page.locator('#mj').pressSequentially('12,5');
  await fill(page, { to: '31/9/2011' });
  await says(page.locator('#mj-error'), /ambiguous/);
  await says(page.locator('#to-error'), /not a day/);
  await says(page.locator('.ticker'), /^No total/);
  await press(page, /^Last day: /);
  await focused(page, 'to');
  assert.deepEqual([await page.inputValue('#mj'), await page.getAttribute('#mj', 'aria-invalid'), await page.locator('.amount').count()], ['12,5', 'true', 0]);
});

test('dates with no schedule lead to an estimate, which is labelled on the page and in downloads', async (t) => {
  const page = await open(t, `${site}#from=1/7/2027&to=10/7/2027&mj=0&tariff=volume&network=allgas`, { viewport: { width: 360, height: 700 } });
  await says(page.locator('.no-total .primary'), 'Show an estimate');
  await press(page, 'Use the 2014-15 rates');
  await focused(page, 'result');
  // 10 × 0.7062, and its GST.
  await headline(page, 'Proposed 2014-15 rates $7.77 including GST');
  await says(page.locator('.ticker'), 'Proposed 2014-15 rates: $7.77 including GST');
  assert.match(await download(page, 'Download CSV'), /Total including GST,Proposed 2014-15 rates/);
  assert.deepEqual(JSON.parse(await download(page, 'Download JSON')).labels, ['Proposed 2014-15 rates']);
  await page.locator('.actions').getByRole('link', { name: 'Compare' }).click();
  await says(page.locator('.answer'), /Proposed 2014-15 rates \$.*not the prices for these dates/);

  await page.getByRole('link', { name: 'See the bill' }).click();
  await fill(page, { estimate: true });
  await page.getByLabel('(CPI) for 2027-28').pressSequentially('3.1');
  // The base charge of 2026-27 is estimated at 1.0110, so 10 × 1.0423, and its GST.
  await headline(page, 'Estimate $11.46 including GST');
  assert.equal(await page.locator('.warnings li').count(), 1);
  assert.match(await download(page, 'Download CSV'), /Total including GST,estimated/);
});

test('the focus goes to the estimate that was asked for', async (t) => {
  const page = await open(t, `${site}#from=1/7/2026&to=10/7/2026&mj=0&tariff=volume&network=allgas`);
  await press(page, 'Show an estimate');
  await focused(page, 'result');
});

test('a message clears when it is out of date, and an error marks only its own box', async (t) => {
  const page = await open(t, site + HOME, { permissions: ['clipboard-write'] });
  await press(page, 'Copy link');
  await says(page.locator('.copy-status'), 'Link copied.');
  await fill(page, { mj: '1' });
  await says(page.locator('.copy-status'), '');
  await fill(page, { 'services-disconnection': '1', 'services-reconnection': 'two' });
  await eventually(() => page.locator('[aria-invalid=true]').evaluateAll((all) => all.map((box) => box.id)), ['services-reconnection']);
});

test('a date is typed or picked, and is shown in one style', async (t) => {
  const page = await open(t, site + HOME);
  await fill(page, { from: '3/7/11' });
  assert.equal(await page.inputValue('#from'), '3/7/11');
  await page.locator('#to ~ .calendar').fill('2011-07-12');
  await says(page.locator('.sentence'), /10 days, 3 July 2011 to 12 July 2011/);
  assert.deepEqual([await page.inputValue('#from'), await page.inputValue('#to')], ['3 July 2011', '12 July 2011']);
});

test('the address holds the calculation, and back and forward step through it', async (t) => {
  const page = await open(t, site + HOME);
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

  for (const [move, expected] of [['goBack', '$101.16'], ['goBack', '$106.28'], ['goForward', '$101.16']]) {
    await page[move]();
    await total(page, expected);
  }
});

test("released links open, and one that is damaged or needs the sender's schedule shows a warning", async (t) => {
  const page = await open(t);
  for (const [fragment, incGst] of Object.entries(released.links)) {
    await page.goto(site + fragment);
    await eventually(async () => (await page.innerText('.amount strong')).replace(/[$,]/g, ''), incGst);
  }
  for (const fragment of ['from=2011-07-01&to=2011-07-31&gj=25', '%E0%A4%A', 'netwrk=allgas']) {
    await page.goto(`${site}#${fragment}`);
    await says(page.locator('#app > [role=alert]'), /This link is damaged/);
    await total(page, '');
  }
  await page.goto(`${site}#own=Allgas+2011-12+[0]&from=2011-07-01&to=2011-07-31&gj=25&tariff=volume&network=allgas`);
  await says(page.locator('#app > [role=alert]'), /sender's own schedule, 'Allgas 2011-12'/);
});

test('a bill prints on one page, with what was entered', async (t) => {
  const page = await open(t);
  const meter = 'previous_index=9900&current_index=20&dials=4&meter_unit=imperial&heating_value=38&pressure_factor=1.01';
  for (const [request, shows] of [
    ['from=2014-07-01&to=2014-07-31&mdq=900&mhq=15&services=disconnection,reconnection&zone=DZ07&tariff=demand', /MDQ \(GJ\) 900/],
    [`from=2026-07-01&to=2026-09-30&${meter}&estimate=true&tariff=volume`, /Estimate \$.*20 − 9,900 \+ 10,000.*2\.832.*Previous meter reading 9900 Current meter reading 20/],
  ]) {
    await page.goto(`${site}#${request}&network=allgas`);
    await page.locator('.amount').waitFor();
    await page.emulateMedia({ media: 'print' });
    await says(page.locator('main'), shows);
    assert.equal((await page.pdf({ format: 'A4' })).toString('latin1').match(/\/Type\s*\/Page\b/g).length, 1);
    await page.emulateMedia({ media: 'screen' });
    await page.locator('.entered').waitFor({ state: 'detached' });
  }
});

test('volume is compared with demand in the zones of the place, with a box for each input that it needs', async (t) => {
  const page = await open(t, `${site}compare.html`);
  await fill(page, { place: '4217', use: 'business', from: '1/7/2011', to: '31/7/2011', gas_mode: 'gj', gj: '800', compare: 'classes' });
  await says(page.locator('.chart figcaption'), /^Volume Demand, DZ04 Demand, DZ05 Demand, DZ06/);
  await fill(page, { use: 'large', mdq: '60', mhq: '6' });
  await says(page.locator('.sentence'), /pays on Demand, depending on its zone/);
  await fill(page, { use: 'business', zone: 'DZ05' });
  await says(page.locator('.sentence'), /in zone DZ05/);
  await fill(page, { compare: 'tariffs', mdq: '50', mhq: '3' });
  await says(page.locator('.answer tbody th'), 'Volume Demand (not for this usage)');
});

test('a home is not shown a tariff that it cannot have, nor a chart of one bar', async (t) => {
  const page = await open(t, `${site}compare.html${HOME}`);
  await says(page.locator('.total'), /Cost against gas used/);
  await says(page.locator('.chart'), /Gas in the period \(MJ\)/);
  await fill(page, { compare: 'tariffs' });
  await says(page.locator('.sentence'), /A home cannot be put on any other tariff/);
  assert.equal(await page.locator('.chart').count(), 0);
});

test('usage is compared across years, zones and classes', async (t) => {
  const page = await open(t, `${site}compare.html#from=2011-07-01&to=2011-07-10&gj=10&tariff=volume&network=allgas`);
  await fill(page, { basis: 'excluded' });
  await says(page.locator('.answer table'), /2014-15 \(proposed\) \$124\.37 \+\$27\.71 \+\$1\.52 \+\$26\.19/);
  await fill(page, { compare: 'classes' });
  await says(page.locator('.answer'), /The distributor assigns the class/);
  await fill(page, { tariff: 'demand', zone: 'DZ01', mdq: '200', mhq: '15', compare: 'zones' });
  await page.reload();
  await eventually(() => page.locator('.answer tbody tr').count(), 10);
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
  await says(scripted.locator('.bill'), /Example Proposed 2014-15 rates.*1 July 2014 to 30 September 2014.*Example values are used for the dates, the MDQ and the MHQ.*DZ07/);
});
