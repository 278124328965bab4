import assert from 'node:assert/strict';
import { test } from 'node:test';
import axe from 'axe-core';
import { open, says, site, total } from './support.js';
import { VIEWS } from './views.js';

for (const [name, [path, prepare]] of Object.entries(VIEWS)) {
  test(`${name}: no axe violations, light or dark, and no sideways scroll at 360 px`, async (t) => {
    const page = await open(t, site + path);
    await prepare(page);
    await page.locator('details').evaluateAll((all) => all.forEach((details) => (details.open = true)));
    await page.evaluate(axe.source);
    for (const [colorScheme, width] of [['light', 1280], ['dark', 360]]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'], preload: false, rules: { 'target-size': { enabled: true } } }));
      assert.deepEqual(violations.map(({ id, nodes }) => `${colorScheme} ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`), []);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    }
  });
}

test('a bill is priced by keyboard alone, with visible focus, and announced', async (t) => {
  const page = await open(t, site);
  await total(page, '$106.28');
  for (const key of ['Tab', 'Enter', 'Tab', 'Tab', 'Home']) await page.keyboard.press(key);
  await says(page.locator('.total'), /Allgas, Volume/);
  while ((await page.evaluate(() => document.activeElement.id)) !== 'mj') await page.keyboard.press('Tab');
  await page.keyboard.type('250000');
  await says(page.locator('form > [role=status]'), 'Network charges: $2,311.55 including GST');
  assert.equal(await page.evaluate(() => getComputedStyle(document.activeElement).outlineWidth), '3px');
});
