// quote() and totals() against two JavaScript rules engines, on the Allgas 2011-12 volume tariff.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import Publicodes from 'publicodes';
import { seeded, volumeBill } from './generate.js';
import { builtEngine, inTurns, report } from './measure.js';

/** @typedef {ReturnType<typeof volumeBill>} Bill */

/** @type {typeof import('@bellawatt/electric-rate-engine')} */
const { LoadProfile, RateCalculator } = createRequire(import.meta.url)('@bellawatt/electric-rate-engine');

const BASE = 0.5539;
const BLOCKS = [{ from: 0, to: 1.7, rate: 9.1118 }, { from: 1.7, to: 10, rate: 6.6813 }, { from: 10, to: Infinity, rate: 4.7342 }];

const rules = new Publicodes({
  days: 1,
  gj: 0,
  usage: { barème: { assiette: 'gj', multiplicateur: 'days', tranches: BLOCKS.map(({ to, rate }) => (to < Infinity ? { taux: rate, plafond: to } : { taux: rate })) } },
  net: { valeur: `usage + days * ${BASE}`, arrondi: '2 décimales' },
  gst: { valeur: 'net * 0.1', arrondi: '2 décimales' },
  total: 'net + gst',
});

/** @param {Bill} bill */
const withPublicodes = ({ days, gj }) => Number(rules.setSituation({ days, gj: Number(gj) }).evaluate('total').nodeValue);

/**
 * It prices only whole years of hourly load, so the bill's average day is run for a year and scaled back.
 * @param {Bill} bill
 */
function withRateEngine({ days, gj }) {
  const loadProfile = new LoadProfile(Array(8760).fill(Number(gj) / days / 24), { year: 2011 });
  const tiers = BLOCKS.map(({ from, to, rate }) => ({ name: 'Gas', charge: rate, min: Array(12).fill(from), max: Array(12).fill(to) }));
  const rateElements = /** @type {import('@bellawatt/electric-rate-engine').RateElementInterface[]} */ ([
    { rateElementType: 'FixedPerDay', name: 'Base', rateComponents: [{ name: 'Base', charge: BASE }] },
    { rateElementType: 'BlockedTiersInDays', name: 'Gas', rateComponents: tiers },
  ]);
  return (new RateCalculator({ name: 'Volume', rateElements, loadProfile }).annualCost() * days * 1.1) / 365;
}

export async function engine() {
  const [{ quote, totals }, random] = [await builtEngine(), seeded(6)];
  const ours = (/** @type {Bill} */ { from, to, gj }) => Number(quote({ network: 'allgas', tariff: 'volume', from, to, gj }).inc_gst);
  const bills = Array.from({ length: 50_000 }, () => volumeBill(random));
  RateCalculator.shouldValidate = false;
  for (const bill of bills.slice(0, 20)) {
    for (const peer of [withPublicodes, withRateEngine]) assert.ok(Math.abs(peer(bill) - ours(bill)) < 0.02, `${peer.name} prices another bill`);
  }

  const perSecond = (/** @type {(bill: Bill) => number} */ price) => () => {
    let [count, start] = [0, performance.now()];
    while (performance.now() - start < 600) price(bills[count++ % bills.length]);
    return (count * 1000) / (performance.now() - start);
  };
  const requests = bills.map(({ from, to, gj }) => ({ network: 'allgas', tariff: 'volume', from, to, gj }));
  const { days, ex_gst, gst, inc_gst, estimated, proposed, minimum } = quote(requests[0]);
  assert.deepEqual(totals(requests)[0], { days, ex_gst, gst, inc_gst, estimated, proposed, minimum });
  const totalsPerSecond = () => {
    const start = performance.now();
    return (totals(requests).length * 1000) / (performance.now() - start);
  };
  const [own, publicodes, rateEngine, many] = await inTurns(5, [...[ours, withPublicodes, withRateEngine].map(perSecond), totalsPerSecond]);
  report('quote(), working included', `${Math.round(own)} bills/s`);
  report('publicodes', `${Math.round(publicodes)} bills/s; quote() is ${(own / publicodes).toFixed(1)}×`, 'at least 4×', own >= publicodes * 4);
  report('totals()', `${Math.round(many)} bills/s; ${(many / publicodes).toFixed(1)}× publicodes`, 'at least 20×', many >= publicodes * 20);
  report('@bellawatt/electric-rate-engine (whole years only)', `${Math.round(rateEngine)} bills/s; quote() is ${(own / rateEngine).toFixed(0)}×`);
  console.log('  Both peers are smaller than the engine: about 22 kB gzipped.');
}
