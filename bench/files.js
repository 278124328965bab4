// Pricing whole files: against DuckDB, at two sizes, and in the browser.
import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileReply, listen } from '../scripts/static-server.js';
import { everyTariffFile, historyFile, volumeFile } from './generate.js';
import { builtEngine, FOLDER, inTurns, report } from './measure.js';
import { duckdb, OURS, run } from './processes.js';

const ROWS = 1_000_000;
const THEIRS = `${FOLDER}/duckdb.csv`;

/**
 * From choosing the file to the totals on screen, with the worker's start included.
 * @param {import('playwright-core').Browser} browser
 * @param {string} origin
 * @param {string} file
 */
async function inBrowser(browser, origin, file) {
  const page = await browser.newPage({ serviceWorkers: 'block' });
  await page.goto(`${origin}/price.html`);
  await page.locator('#usage-file').waitFor({ state: 'attached' });
  const timing = page.evaluate(() => new Promise((resolve) => {
    let [start, longest] = [0, 0];
    document.addEventListener('change', () => (start = performance.now()), true);
    new PerformanceObserver((tasks) => (longest = Math.max(longest, ...tasks.getEntries().map((task) => task.duration)))).observe({ type: 'longtask' });
    new MutationObserver(() => document.querySelector('.rows') && resolve([(performance.now() - start) / 1000, longest])).observe(document.body, { subtree: true, childList: true });
  }));
  await page.setInputFiles('#usage-file', file);
  const [seconds, longest] = /** @type {number[]} */ (await timing);
  await page.getByRole('button', { name: 'Inc GST' }).waitFor();
  const first = await page.locator('.rows tbody tr').first().innerText();
  const start = performance.now();
  await page.getByRole('button', { name: 'Inc GST' }).click();
  await page.waitForFunction((before) => /** @type {HTMLElement} */ (document.querySelector('.rows tbody tr')).innerText !== before, first);
  const sort = (performance.now() - start) / 1000;
  await page.close();
  return { seconds, longest, sort };
}

/** @param {import('playwright-core').Browser} browser */
export async function files(browser) {
  const [volume, every] = [volumeFile(`${FOLDER}/volume.csv`, ROWS), everyTariffFile(`${FOLDER}/every.csv`, ROWS, (await builtEngine()).networks())];
  const seconds = (/** @type {string} */ file, /** @type {number} */ threads) => async () => (await run('price', file, threads)).seconds;
  const megabytes = (/** @type {number} */ bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
  const cores = availableParallelism();

  const history = historyFile(`${FOLDER}/history.csv`, ROWS);
  for (const [name, file] of [['sites', volume], ['shuffled bills', history]]) {
    for (const [flags, query, most] of /** @type {const} */ ([[[], 'checked', 0.8], [['--no-row-checks'], 'volume', 1]])) {
      const sql = readFileSync(`bench/${query}.sql`, 'utf8').replaceAll('{input}', file).replaceAll('{output}', THEIRS);
      for (const threads of new Set([1, cores])) {
        const own = async () => (await run('price', file, threads, [...flags])).seconds;
        const [ours, theirs] = await inTurns(7, [own, () => (rmSync(THEIRS, { force: true }), duckdb(sql, threads).seconds)]);
        report(`${['price', ...flags].join(' ')}, 1M ${name}, ${threads} thread(s)`, `${ours.toFixed(2)} s; DuckDB ${theirs.toFixed(2)} s; ${(ours / theirs).toFixed(2)}×`, `at most ${most}×`, ours <= theirs * most);
      }
      const [own, peer] = [OURS, THEIRS].map((priced) => duckdb(`SELECT count(*), sum(gst::DECIMAL(14, 2)), sum(inc_gst::DECIMAL(14, 2)) FROM read_csv('${priced}', all_varchar = true)`, cores));
      assert.deepEqual(own.row, peer.row);
      report(`  totals equal to those of DuckDB ${peer.version}`, `$${own.row[2]}`);
    }
  }
  const { bytes } = await run('price', history, cores);
  report('price, memory for 1M shuffled bills', `${Math.round(bytes / ROWS)} bytes a row`, 'at most 60 bytes', bytes <= ROWS * 60);
  report(`price, 1M rows of every tariff, ${cores} thread(s)`, `${(await inTurns(3, [seconds(every, cores)]))[0].toFixed(2)} s`);

  const large = volumeFile(`${FOLDER}/large.csv`, ROWS * 10);
  const [one, ten] = await inTurns(3, [seconds(volume, cores), seconds(large, cores)]);
  const alone = async (/** @type {string} */ file) => (await run('price', file, cores, ['--no-row-checks'])).bytes;
  const peaks = [await alone(volume), await alone(large)];
  report('price --no-row-checks, memory at 1M and 10M rows', peaks.map(megabytes).join('; '), 'under 50 MB', peaks.every((bytes) => bytes < 50e6));
  report('price, time at 10M rows', `${ten.toFixed(1)} s; ${(ten / one).toFixed(1)}× that at 1M`, 'linear (under 12×)', ten < one * 12);
  rmSync(large);

  const server = await listen((path) => fileReply('dist', path));
  for (const [name, file] of [['volume rows', volume], ['rows of every tariff', every]]) {
    let last = { seconds: 0, longest: 0, sort: 0 };
    const [native, web] = await inTurns(3, [seconds(file, 1), async () => (last = await inBrowser(browser, server.origin, file)).seconds]);
    report(`browser, 1M ${name}`, `${web.toFixed(2)} s; native ${native.toFixed(2)} s; ${(web / native).toFixed(2)}×`, 'at most 3×', web <= native * 3);
    report('  longest task on the page; sorting the rows', `${last.longest ? `${last.longest} ms` : 'under 50 ms'}; ${last.sort.toFixed(2)} s`);
  }
  server.close();
  rmSync(OURS);
}
