// Bill impact: beside DuckDB, and in the browser.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileReply, listen } from '../scripts/static-server.js';
import { customerFile } from './generate.js';
import { FOLDER, inTurns, report } from './measure.js';
import { duckdb, OURS, run } from './processes.js';

const [BEFORE, AFTER] = ['2011-12', '2014-15'];

/** @param {Record<string, string>} group */
const totals = ({ name = 'all', sites, before_ex_gst, after_ex_gst, usage_change, pay_more }) => [name, sites, before_ex_gst, after_ex_gst, usage_change, pay_more].join(':');

/**
 * From choosing the file to the answer on screen, with the worker's start included.
 * @param {import('playwright-core').Browser} browser
 * @param {string} origin
 * @param {string} file
 */
async function inBrowser(browser, origin, file) {
  const page = await browser.newPage({ serviceWorkers: 'block' });
  await page.goto(`${origin}/impact.html`);
  await page.selectOption('#before', BEFORE);
  await page.selectOption('#after', AFTER);
  const start = performance.now();
  await page.setInputFiles('#usage-file', file);
  await page.locator('.amount').waitFor();
  const seconds = (performance.now() - start) / 1000;
  await page.close();
  return seconds;
}

/** @param {import('playwright-core').Browser} browser */
export async function impact(browser) {
  for (const [name, bills] of /** @type {const} */ ([['one bill a site', 1], ['four bills a site, shuffled', 4]])) {
    const file = customerFile(`${FOLDER}/customers.csv`, 1_000_000, bills);
    const sql = readFileSync('bench/impact.sql', 'utf8').replaceAll('{input}', file);
    for (const threads of new Set([1, availableParallelism()])) {
      const own = async () => (await run('impact', file, threads, ['--before', BEFORE, '--after', AFTER, '--by', 'segment', '--json'])).seconds;
      const [ours, theirs] = await inTurns(7, [own, () => duckdb(sql, threads).seconds]);
      report(`impact, 1M rows, ${name}, ${threads} thread(s)`, `${ours.toFixed(2)} s; DuckDB ${theirs.toFixed(2)} s; ${(ours / theirs).toFixed(2)}×`, 'at most 1×', ours <= theirs);
    }
    const [answer, peer] = [JSON.parse(readFileSync(OURS, 'utf8')), duckdb(sql, 1)];
    assert.deepEqual([totals(answer), ...answer.groups.map(totals).sort()], peer.row[0].split(','));
    report(`  every group's totals equal to those of DuckDB ${peer.version}`, `$${answer.after_ex_gst}`);
  }
  const [file, server] = [customerFile(`${FOLDER}/customers.csv`, 200_000, 4), await listen((path) => fileReply('dist', path))];
  const [seconds] = await inTurns(3, [() => inBrowser(browser, server.origin, file)]);
  report('browser, impact of 200,000 rows', `${seconds.toFixed(2)} s`, 'under 3 s', seconds < 3);
  server.close();
}
