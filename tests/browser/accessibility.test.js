import assert from 'node:assert/strict';
import { test } from 'node:test';
import { focused, isAccessible, open, says, site } from './support.js';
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
    await isAccessible(page);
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
