// Seeded inputs for the benchmarks and for the comparison of builds.
import { closeSync, openSync, writeSync } from 'node:fs';

/** @typedef {(below: number) => number} Random A whole number from 0. */
/** @typedef {import('../npm/engine.js').Network} Network */

/**
 * @param {number} seed
 * @returns {Random}
 */
export function seeded(seed) {
  return (below) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % below;
  };
}

const DAYS = Array.from({ length: 12_000 }, (_, day) => new Date(Date.UTC(2006, 6, 1 + day)).toISOString().slice(0, 10));
const JULY_2011 = DAYS.indexOf('2011-07-01');

/**
 * @template T
 * @param {Random} random
 * @param {T[]} items
 */
const pick = (random, items) => items[random(items.length)];

/**
 * @param {Random} random
 * @param {number} below
 */
const decimal = (random, below) => `${random(below)}.${String(random(1000)).padStart(3, '0')}`;

/**
 * One bill's gas, for a site whose bills run up to so many GJ.
 * @param {Random} random
 * @param {number} most
 */
const siteGas = (random, most) => ((most * 50 + random(most * 950)) / 1000).toFixed(3);

/**
 * A site on any tariff, in a period that starts in one of its network's schedules.
 * @param {Random} random
 * @param {Network[]} networks
 */
function anySite(random, networks) {
  const network = pick(random, networks);
  const tariff = pick(random, network.tariffs);
  const on = (/** @type {import('../npm/engine.js').ChargedOn} */ kind, /** @type {number} */ below) => (tariff.charged_on.includes(kind) ? decimal(random, below) : '');
  const start = (yearStarts[pick(random, network.schedules).from] ?? 0) + random(270);
  return { network: network.id, tariff: tariff.id, zone: tariff.zones.length ? pick(random, tariff.zones) : '', start, gj: on('gas', 600), mdq: on('mdq', 1500), mhq: on('mhq', 90) };
}
const yearStarts = Object.fromEntries(DAYS.map((day, at) => [day, at]));

/**
 * A request of any shape. Some are wrong on purpose.
 * @param {Random} random
 * @param {Network[]} networks
 */
export function randomRequest(random, networks) {
  const { start, gj, ...site } = anySite(random, networks);
  const days = 1 + random(pick(random, [31, 95, 95, 900]));
  const period = random(2) ? { from: DAYS[start], to: DAYS[start + days - 1] } : { previous_read_date: DAYS[start], current_read_date: DAYS[start + days] };
  const gas = pick(random, [
    () => ({ gj }),
    () => ({ mj: random(1e9) / 7 }),
    () => ({ daily_gj: Array.from({ length: days }, () => decimal(random, 1 + random(900))) }),
    () => ({ previous_index: random(10_000), current_index: random(10_000), dials: 4, heating_value: decimal(random, 45), pressure_factor: decimal(random, 3), meter_unit: pick(random, ['metric', 'imperial']) }),
  ])();
  const extra = pick(random, [{}, {}, { estimate: true }, { rates_of: '2011-12' }, { services: { disconnection: random(4) } }, { estimate: true, cpi: { '2012-13': decimal(random, 9) } }]);
  return { ...site, ...period, ...gas, ...extra };
}

/**
 * @param {string} file
 * @param {string} header
 * @param {number} count
 * @param {(row: number) => string} line
 */
export function writeRows(file, header, count, line) {
  const handle = openSync(file, 'w');
  writeSync(handle, `${header}\n`);
  for (let start = 0; start < count; start += 10_000) {
    writeSync(handle, Array.from({ length: Math.min(10_000, count - start) }, (_, at) => `${line(start + at)}\n`).join(''));
  }
  closeSync(handle);
  return file;
}

/**
 * Distinct quarterly bills on the Allgas 2011-12 volume tariff, of sizes that reach all three blocks.
 * @param {Random} random
 */
export function volumeBill(random) {
  const [start, days] = [JULY_2011 + random(270), 85 + random(10)];
  return { from: DAYS[start], to: DAYS[start + days - 1], days, gj: decimal(random, pick(random, [10, 10, 300, 1500])) };
}

/**
 * @param {string} file
 * @param {number} count
 */
export function volumeFile(file, count) {
  const random = seeded(2);
  return writeRows(file, 'mirn,network,tariff,from,to,gj', count, (row) => {
    const { from, to, gj } = volumeBill(random);
    return `${5_400_000_000 + row},allgas,volume,${from},${to},${gj}`;
  });
}

/**
 * Four bills in a row for each site, shuffled, so that the checks across rows must sort them.
 * One site in a thousand has a gap. A site's bills are of one size, so that none is asked about.
 * @param {string} file
 * @param {number} count
 */
export function historyFile(file, count) {
  const random = seeded(6);
  return writeRows(file, 'mirn,network,tariff,from,to,gj', count, (row) => {
    // The multiplier is a prime, so each bill comes once.
    const bill = (row * 104_729) % count;
    const [site, quarter] = [Math.floor(bill / 4), bill % 4];
    const start = JULY_2011 + (site % 2) + quarter * 91;
    return `${5_400_000_000 + site},allgas,volume,${DAYS[start]},${DAYS[start + (site % 1000 ? 90 : 80)]},${siteGas(random, [10, 10, 300, 1500][site % 4])}`;
  });
}

/**
 * Bills on every tariff, with no more gas than a home could use, so that none is asked about.
 * @param {string} file
 * @param {number} count
 * @param {Network[]} networks
 */
export function everyTariffFile(file, count, networks) {
  const random = seeded(3);
  return writeRows(file, 'mirn,network,tariff,zone,from,to,gj,mdq,mhq', count, (row) => {
    const { network, tariff, zone, start, gj, mdq, mhq } = anySite(random, networks);
    return [5_400_000_000 + row, network, tariff, zone, DAYS[start], DAYS[start + 27 + random(65)], gj && decimal(random, 40), mdq, mhq].join();
  });
}

/**
 * One month's invoice for the same sites each month, with their site list and reads. Some lines are $10 too
 * high, and from the second month those of the month before are cancelled and billed correctly.
 * @param {string} folder
 * @param {number} count
 * @param {number} month From 0.
 * @param {number} wrongIn One line in so many is wrong.
 */
export function settlementFiles(folder, count, month, wrongIn) {
  const bill = (/** @type {number} */ site, /** @type {number} */ month) => {
    const [from, to] = [DAYS[JULY_2011 + 30 * month], DAYS[JULY_2011 + 30 * month + 29]];
    const mj = 1000 + ((site * 7919 + month * 104_729) % 40_000);
    return { read: `${5_400_000_000 + site},${from},${to},${mj}`, cents: Math.round((30 * 553_900_000 + mj * 9_111_800) / 1e7), over: (site + month) % wrongIn ? 0 : 1000 };
  };
  const line = (/** @type {number} */ site) => {
    const [now, last] = [bill(site, month), bill(site, Math.max(month - 1, 0))];
    const row = (/** @type {string} */ read, /** @type {string} */ ids, /** @type {number} */ cents) => `${read},I${month},${ids},${(cents / 100).toFixed(2)}`;
    const corrected = month && last.over ? [row(last.read, `C${month}-${site},T${month - 1}-${site},C`, -last.cents - last.over), row(last.read, `R${month}-${site},T${month - 1}-${site},R`, last.cents)] : [];
    return [row(now.read, `T${month}-${site},,N`, now.cents + now.over), ...corrected].join('\n');
  };
  return {
    invoice: writeRows(`${folder}/invoice.csv`, 'mirn,from,to,mj,invoice_number,transaction_id,old_transaction_id,adjustment,billed_ex_gst', count, line),
    sites: writeRows(`${folder}/sites.csv`, 'mirn,network,tariff', count, (site) => `${5_400_000_000 + site},allgas,volume`),
    reads: writeRows(`${folder}/reads.csv`, 'mirn,from,to,mj', count, (site) => bill(site, month).read),
  };
}

/**
 * Ten years of hourly data with clock times.
 * @param {string} file
 */
export function hourlyFile(file) {
  const random = seeded(5);
  return writeRows(file, 'timestamp,GJ', 3653 * 24, (row) => `${DAYS[JULY_2011 + Math.floor((row + 8) / 24)]} ${String((row + 8) % 24).padStart(2, '0')}:00,${decimal(random, 16)}`);
}

/**
 * Quarterly volume bills of sites in five segments. With several for each site, the rows are shuffled.
 * @param {string} file
 * @param {number} rows
 * @param {number} bills How many each site has.
 */
export function customerFile(file, rows, bills) {
  const [random, sites] = [seeded(18), rows / bills];
  const segments = /** @type {const} */ ([['cooking', 2], ['water', 8], ['heating', 25], ['shop', 300], ['works', 2400]]);
  writeRows(file, 'mirn,segment,network,tariff,from,to,gj', rows, (row) => {
    const at = bills > 1 ? (row * 7919) % rows : row;
    const [site, start] = [at % sites, JULY_2011 + Math.floor(at / sites) * 91];
    const [segment, most] = segments[site % segments.length];
    return `${5_400_000_000 + site},${segment},allgas,volume,${DAYS[start]},${DAYS[start + 90]},${siteGas(random, most)}`;
  });
  return file;
}
