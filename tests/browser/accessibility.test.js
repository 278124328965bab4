import assert from 'node:assert/strict';
import { test } from 'node:test';
import axe from 'axe-core';
import { focused, open, says, site } from './support.js';
import { VIEWS } from './views.js';

for (const [name, [path, prepare]] of Object.entries(VIEWS)) {
  test(`${name}: prints with no controls; no axe violations, light or dark; no sideways scroll at 360 px`, async (t) => {
    const page = await open(t, site + path);
    await prepare(page);
    if (name !== 'working') {
      await page.emulateMedia({ media: 'print' });
      await page.locator('.entered').waitFor({ state: 'attached' });
      assert.deepEqual(await page.locator(':is(input, select, textarea, button:not(.plain), .button, nav, details:not([open])):visible').allInnerTexts(), []);
      await page.emulateMedia({ media: 'screen' });
      await page.locator('.entered').waitFor({ state: 'detached' });
    }
    await page.locator('details').evaluateAll((all) => all.forEach((details) => (details.open = true)));
    await page.evaluate(axe.source);
    // Every rule runs on a phone. Only colours and sizes can then differ.
    for (const [colorScheme, width, runOnly] of [['dark', 360], ['light', 1280, ['color-contrast', 'link-in-text-block', 'target-size']]]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      const { violations } = await page.evaluate((runOnly) => window.axe.run({ resultTypes: ['violations'], preload: false, ...(runOnly ? { runOnly } : { rules: { 'target-size': { enabled: true } } }) }), runOnly);
      assert.deepEqual(violations.map(({ id, nodes }) => `${colorScheme} ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`), []);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    }
  });
}

test('a bill is priced by keyboard alone, with visible focus, and announced', async (t) => {
  const page = await open(t, site);
  await page.locator('#place').waitFor();
  for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
  const tabTo = async (id) => {
    for (let presses = 0; (await page.evaluate(() => document.activeElement.id)) !== id; presses++) {
      assert.ok(presses < 10, id);
      await page.keyboard.press('Tab');
    }
  };
  for (const [id, text] of Object.entries({ place: '4350', use: ' ', from: '1/7/2011', to: '30/9/2011', mj: '100000' })) {
    await tabTo(id);
    await page.keyboard.type(text);
  }
  // 92 × 0.5539 + 100 × 9.1118 = 962.14
  await says(page.locator('.ticker'), '2011-12 rates: $1,058.35 including GST');
  assert.equal(await page.evaluate(() => getComputedStyle(document.activeElement).outlineWidth), '3px');
  await page.keyboard.press('Enter');
  await focused(page, 'result');
});
