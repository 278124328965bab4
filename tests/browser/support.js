import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after } from 'node:test';
import axe from 'axe-core';
import { launch } from '../../scripts/browser.js';
import { fileReply, listen } from '../../scripts/static-server.js';

// Each test has a new profile, which the headless shell opens in a third of the whole browser's time.
export const browser = await launch(process.env.CHROMIUM_SHELL);
after(() => browser.close());

export async function serve(reply) {
  const server = await listen(reply);
  servers.push(server);
  return server.origin;
}
const servers = [];
after(() => servers.forEach((server) => server.close()));

/** The site, under a sub-path. Every test runs there, so none can lean on the root. */
export const site = `${await serve((path) => (path.startsWith('/some/path/') ? fileReply('dist', path.slice(10)) : fileReply('dist', '/missing')))}/some/path/`;

/** A home's quarter: 92 × 0.36 + 0.7544 × 23.63 + 1.7664 × 16.87 + 1.9792 × 8.02 = 96.62, or $106.28 with GST. */
export const HOME = '#from=1/7/2011&to=30/9/2011&mj=4500&zone=brisbane&tariff=R&network=envestra';

export const data = (name) => `tests/data/${name}`;
export const released = JSON.parse(readFileSync(data('released/interface.json'), 'utf8'));

/** A page in a new profile, on 26 December 2026. The test fails if the page throws, breaks its CSP or leaves this machine's servers. */
export async function open(t, url, options = {}) {
  const context = await browser.newContext({ serviceWorkers: 'block', ...options });
  context.setDefaultTimeout(20_000);
  await context.clock.setFixedTime('2026-12-26T12:00:00Z');
  const problems = [];
  context.on('weberror', (error) => problems.push(error.error().message));
  context.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && problems.push(message.text()));
  context.on('request', (request) => /^(http:\/\/127\.0\.0\.1:|blob:)/.test(request.url()) || problems.push(request.url()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(problems, []);
  });
  const page = await context.newPage();
  if (url) await page.goto(url);
  return page;
}

/** Waits for `read` to give the expected value, or text that matches it. */
export async function eventually(read, expected) {
  const check = expected instanceof RegExp ? assert.match : assert.deepEqual;
  for (const deadline = Date.now() + 20_000; ; await new Promise((resolve) => setTimeout(resolve, 25))) {
    try {
      return check(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export const says = (locator, expected) => eventually(async () => (await locator.allInnerTexts()).join(' ').replace(/\s+/g, ' ').trim(), expected);
export const total = (scope, expected) => says(scope.locator('.amount strong'), expected);

export const headline = (scope, expected) => says(scope.locator('.amount'), expected);
export const press = (scope, name) => scope.getByRole('button', { name }).first().click();
export const focused = (page, id) => eventually(() => page.evaluate(() => document.activeElement.id), id);

/** Follows a link in the menu of every page. */
export const visit = (page, name) => page.locator('footer').getByRole('link', { name, exact: true }).click();

/** Sets controls by their names, in order, unfolding whatever hides them. */
export async function fill(scope, values) {
  for (const [name, value] of Object.entries(values)) {
    const control = scope.locator(`[name="${name}"]`);
    const type = await control.first().evaluate((element) => {
      while (element.closest('details:not([open])')) element.closest('details:not([open])').open = true;
      return element.type;
    });
    if (type === 'radio') await control.and(scope.locator(`[value="${value}"]`)).check();
    else if (type === 'checkbox') await control.setChecked(value);
    else if (type === 'select-one') await control.selectOption(value);
    else await control.fill(value);
  }
}

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByText(name, { exact: true }).first().click()]);
  return readFileSync(await file.path(), 'utf8');
}

export const stored = (page) => page.evaluate(() => ({ ...localStorage }));
export const cached = (page) => eventually(() => page.evaluate(() => navigator.serviceWorker.controller !== null), true);

/** Another tab of the same profile. */
export async function tab(page, url) {
  const other = await page.context().newPage();
  await other.goto(url);
  return other;
}

export const csvFile = (text, name = 'rows.csv') => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });

/** No axe violations, light or dark, and no sideways scroll at 360 px. */
export async function isAccessible(page) {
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
}
