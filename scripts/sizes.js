// What each entry point downloads before its first result, as a browser really fetches it.
import { brotliCompressSync } from 'node:zlib';
import { fileReply, listen } from './static-server.js';

/** In bytes of brotli. */
export const BUDGETS = { engine: 140_000, widget: 250_000, site: 320_000 };

const REQUEST = "{ network: 'allgas', tariff: 'volume', from: '2011-07-01', to: '2011-07-31', gj: 1 }";
/** A link to a bill, so that the site has a result to show. */
export const BILL = '#postcode=4000&use=home&from=1/7/2026&to=30/9/2026&mj=4500&estimate=true&zone=brisbane&tariff=R&network=envestra';
/** @type {Record<string, string>} */
const HOSTS = {
  '/engine': `<script type="module">import init, { quote } from './embed/engine.js'; await init(); document.body.innerHTML = '<p class="amount">' + quote(${REQUEST}).inc_gst;</script><body>`,
  '/widget': '<script type="module" src="embed/gas-tariff.js"></script><gas-tariff-calculator></gas-tariff-calculator>',
};

/**
 * @param {import('playwright-core').Browser} browser
 * @returns {Promise<{ name: string, bytes: number, budget: number }[]>}
 */
export async function measureSizes(browser) {
  /** @type {(string | Buffer)[]} */
  const fetched = [];
  const server = await listen(async (pathname) => {
    if (HOSTS[pathname]) return { status: 200, headers: { 'content-type': 'text/html' }, body: HOSTS[pathname] };
    const reply = await fileReply('dist', pathname);
    if (reply.status === 200) fetched.push(reply.body);
    return reply;
  });
  const sizes = [];
  for (const [name, budget] of Object.entries(BUDGETS)) {
    const page = await browser.newPage({ serviceWorkers: 'block' });
    await page.goto(`${server.origin}/${name === 'site' ? BILL : name}`);
    await page.locator('.amount').waitFor();
    await page.close();
    sizes.push({ name, budget, bytes: fetched.splice(0).reduce((sum, body) => sum + brotliCompressSync(body).length, 0) });
  }
  server.close();
  return sizes;
}
