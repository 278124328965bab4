// Ranking retail plans: in the engine beside publicodes, and on the page.
import assert from 'node:assert/strict';
import Publicodes from 'publicodes';
import { fileReply, listen } from '../scripts/static-server.js';
import { seeded } from './generate.js';
import { builtEngine, inTurns, median, report } from './measure.js';

const COUNT = 2000;
const [MJ, WINTER_DAYS] = [36_500, 122];
const YEAR = { from: '2026-07-01', to: '2027-06-30', mj: String(MJ) };

/** Each has two seasons of three blocks, and a discount. */
function makePlans() {
  const random = seeded(16);
  const rate = () => (0.02 + random(4000) / 100_000).toFixed(5);
  const season = (/** @type {string} */ from, /** @type {string} */ to) => ({
    during: { name: from, from, to }, daily: (0.6 + random(5000) / 10_000).toFixed(4), per: /** @type {const} */ ('day'),
    blocks: [{ mj: '27.4', rate: rate() }, { mj: '21.9', rate: rate() }, { rate: rate() }],
  });
  return Array.from({ length: COUNT }, (_, at) => ({
    id: `P${at}`, retailer: 'Example', gst: /** @type {const} */ ('excluded'), postcodes: ['3000-3099'], conditions: ['New customers only'],
    seasons: [season('06-01', '09-30'), season('10-01', '05-31')],
    discounts: [{ name: 'Saver', percent: String(at % 15), off: /** @type {const} */ ('bill') }],
  }));
}

const rules = new Publicodes({
  daily: 0, first: 0, second: 0, rest: 0,
  gas: { barème: { assiette: MJ / 365, tranches: [{ taux: 'first', plafond: 27.4 }, { taux: 'second', plafond: 49.3 }, { taux: 'rest' }] } },
  day: 'daily + gas',
});

/** @param {ReturnType<typeof makePlans>[number]} plan */
function withPublicodes({ seasons, discounts }) {
  const [winter, summer] = seasons.map(({ daily, blocks }) => {
    const [first, second, rest] = blocks.map(({ rate }) => Number(rate));
    return Number(rules.setSituation({ daily: Number(daily), first, second, rest }).evaluate('day').nodeValue);
  });
  return (winter * WINTER_DAYS + summer * (365 - WINTER_DAYS)) * (1 - Number(discounts[0].percent) / 100) * 1.1;
}

/**
 * From a keystroke in one of four bills to the new ranking.
 * @param {import('playwright-core').Browser} browser
 * @param {string} file
 */
async function onThePage(browser, file) {
  /** @type {Record<string, string>} */
  const own = { '/plans/index.json': '{"gas_tariff_plan_index":1,"areas":["30"]}', '/plans/30.json': file };
  const server = await listen(async (path) => (own[path] ? { status: 200, headers: {}, body: own[path] } : fileReply('dist', path)));
  const quarters = [['01-01', '03-31'], ['04-01', '06-30'], ['07-01', '09-30'], ['10-01', '12-31']];
  const bills = quarters.map(([from, to], at) => `from${at + 1}=2025-${from}&to${at + 1}=2025-${to}&mj${at + 1}=${4000 * (at + 1)}`);
  const page = await browser.newPage({ serviceWorkers: 'block' });
  await page.goto(`${server.origin}/plans.html#postcode=3000&usage_mode=bills&bills=4&${bills.join('&')}&v=1`);
  await page.getByText('the cheapest of 2,000 plans').waitFor();
  const times = await page.evaluate(async () => {
    const box = /** @type {HTMLInputElement} */ (document.getElementById('mj1'));
    const figure = () => document.querySelector('.amount')?.textContent;
    const times = [];
    for (let round = 1; round <= 11; round++) {
      const [before, start] = [figure(), performance.now()];
      box.value = String(4000 + 100 * round);
      box.dispatchEvent(new Event('input', { bubbles: true }));
      while (figure() === before) await new Promise(requestAnimationFrame);
      times.push(performance.now() - start);
    }
    return times;
  });
  await page.close();
  server.close();
  return median(times);
}

/** @param {import('playwright-core').Browser} browser */
export async function plans(browser) {
  const all = makePlans();
  const file = JSON.stringify({ gas_tariff_plans: 1, plans: all });
  const loaded = await (await builtEngine()).loadPlans(file);
  for (const plan of all) assert.ok(Math.abs(withPublicodes(plan) - Number(loaded.price(plan.id, YEAR).inc_gst)) < 0.02, 'publicodes prices another plan');
  const timed = (/** @type {() => unknown} */ run) => () => {
    const start = performance.now();
    run();
    return performance.now() - start;
  };
  const [own, peer] = await inTurns(7, [timed(() => loaded.rank(YEAR)), timed(() => all.map(withPublicodes).sort((a, b) => a - b))]);
  report(`rank(), ${COUNT} plans`, `${own.toFixed(0)} ms; ${(peer / own).toFixed(1)}× publicodes`, 'under 200 ms, and at least 1×', own < 200 && own <= peer);
  const page = await onThePage(browser, file);
  report('The page, from four bills', `${page.toFixed(0)} ms`, 'under 200 ms', page < 200);
}
