import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, site } from './support.js';
import { BROWSERS, drive } from './webdriver.js';

for (const name of BROWSERS) {
  test(`${name} prices a bill, audits an invoice in its worker and runs the widget, in colour`, async (t) => {
    const page = await drive(t, name);
    const shows = (expected, host = 'body') =>
      eventually(() => page.evaluate((host) => (document.querySelector(host)?.shadowRoot ?? document).querySelector('.amount')?.textContent.trim(), host), expected);
    const style = (selector, property) => page.evaluate((selector, property) => getComputedStyle(document.querySelector(selector))[property], selector, property);

    await page.goto(`${site}#from=2011-07-01&to=2011-09-30&tariff=volume&network=allgas`);
    await page.type('#place', '4350');
    await page.click('[name=use][value=business]');
    await page.type('#mj', '250000');
    await shows('2011-12 rates $2,311.55 including GST');
    assert.deepEqual([await style('#mj', 'borderTopStyle'), await style('.shares rect', 'fill')], ['solid', 'rgb(11, 92, 117)']);

    await page.goto(`${site}audit.html`);
    await page.click('.empty-state button');
    await shows('Example $1,108.78 overcharged, including GST');

    await page.goto(`${site}retailers.html`);
    await shows('Example 2011-12 rates $106.28 including GST', 'gas-tariff-calculator');
  });
}
