// How quickly the pages answer: the first result, a keystroke, and ten years of hourly data.
import { brotliCompressSync } from 'node:zlib';
import { BILL } from '../scripts/sizes.js';
import { fileReply, listen } from '../scripts/static-server.js';
import { hourlyFile } from './generate.js';
import { FOLDER, inTurns, median, report } from './measure.js';

/**
 * The time, on the page's own clock, at which something first matches a selector.
 * @param {string} selector
 * @returns {Promise<number>}
 */
const appears = (selector) => new Promise((resolve) => {
  const look = () => document.querySelector(selector) && resolve(performance.now());
  new MutationObserver(look).observe(document, { subtree: true, childList: true });
  look();
});

/** From each input event until the new total is laid out. */
async function keystrokes() {
  const input = /** @type {HTMLInputElement} */ (document.getElementById('mj'));
  const times = [];
  const total = () => /** @type {HTMLElement} */ (document.querySelector('.amount strong')).innerText;
  for (let stroke = 1; stroke <= 60; stroke++) {
    await new Promise((resolve) => setTimeout(resolve, 30));
    const [before, start] = [total(), performance.now()];
    input.value = String(stroke * 997);
    input.dispatchEvent(new Event('input', { bubbles: true }));
    for (let turn = 0; turn < 1000 && total() === before; turn++) await (turn < 50 ? undefined : new Promise((resolve) => setTimeout(resolve)));
    times.push(performance.now() - start);
  }
  return times;
}

/** @param {import('playwright-core').Browser} browser */
export async function page(browser) {
  /** @type {Map<string, Buffer>} */
  const compressed = new Map();
  const server = await listen(async (path) => {
    const reply = await fileReply('dist', path);
    const body = compressed.get(path) ?? brotliCompressSync(reply.body);
    compressed.set(path, body);
    return { ...reply, body, headers: { ...reply.headers, 'content-encoding': 'br' } };
  });
  const inNewPage = (/** @type {(page: import('playwright-core').Page) => Promise<number>} */ measure) => async () => {
    const page = await browser.newPage({ serviceWorkers: 'block' });
    return measure(page).finally(() => page.close());
  };

  const firstResult = inNewPage(async (page) => {
    const session = await page.context().newCDPSession(page);
    await session.send('Network.enable');
    await session.send('Network.emulateNetworkConditions', { offline: false, latency: 150, downloadThroughput: 200_000, uploadThroughput: 94_000 });
    await page.goto(`${server.origin}/${BILL}`, { waitUntil: 'commit' });
    return page.evaluate(appears, '.amount');
  });
  const keystroke = inNewPage(async (page) => {
    await page.goto(`${server.origin}/${BILL}`);
    await page.locator('.amount').waitFor();
    return median(await page.evaluate(keystrokes));
  });
  const hourly = hourlyFile(`${FOLDER}/hourly.csv`);
  const capacity = (/** @type {Record<string, string>} */ menus) => inNewPage(async (page) => {
    await page.goto(`${server.origin}/capacity.html`);
    await page.getByText('Rates, MDQ setting').click();
    for (const [id, value] of Object.entries(menus)) await page.selectOption(`#${id}`, value);
    await page.fill('#mdq', '230');
    await page.fill('#mhq', '15.9');
    const start = page.evaluate(() => /** @type {Promise<number>} */ (new Promise((resolve) => document.getElementById('intervals-file')?.addEventListener('input', () => resolve(performance.now())))));
    const end = page.evaluate(appears, '.chart');
    await page.setInputFiles('#intervals-file', hourly);
    return (await end) - (await start);
  });

  const runs = [firstResult, keystroke, capacity({ network: 'allgas', zone: 'DZ01', rates_of: '2011-12' }), capacity({ network: 'envestra', zone: 'brisbane', rates_of: '2011-12' })];
  // The first round only fills the server's store of compressed files.
  await inTurns(1, runs);
  const [first, stroke, allgas, envestra] = await inTurns(3, runs);
  report('first result at 1.6 Mbit/s and 150 ms', `${(first / 1000).toFixed(2)} s`, 'at most 2 s', first <= 2000);
  report('keystroke to new total', `${stroke.toFixed(1)} ms`, 'under 16 ms', stroke < 16);
  report('ten years of hourly data: Allgas; Envestra', `${Math.round(allgas)} ms; ${Math.round(envestra)} ms`, 'under 1 s', Math.max(allgas, envestra) < 1000);
  server.close();
}
