// Auditing with evidence, and a year of audits with a register.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { settlementFiles, writeRows } from './generate.js';
import { FOLDER, median, report } from './measure.js';
import { run } from './processes.js';

const [ROWS, WRONG_IN] = [1_000_000, 1000];
const [REGISTER, BEFORE] = [`${FOLDER}/register.json`, `${FOLDER}/register-before.json`];

/**
 * Inputs in which every row could be compared with every other. Ten days and 10 GJ are 96.66.
 * @param {number} cores
 */
async function growth(cores) {
  const audit = (/** @type {string} */ header, /** @type {number} */ rows, /** @type {(row: number) => string} */ line) => {
    const invoice = writeRows(`${FOLDER}/invoice.csv`, `from,to,gj,${header}`, rows, (row) => `2011-08-01,2011-08-10,${line(row)}`);
    return run('audit', invoice, cores, ['--network', 'allgas', '--tariff', 'volume', '--register', REGISTER]);
  };
  /** @type {Record<string, (rows: number) => Promise<{ seconds: number }>>} */
  const cases = {
    'answers to disputes': async (rows) => {
      await audit('mirn,transaction_id,billed_ex_gst', rows, (row) => `10,${5_400_000_000 + row},T${row},100`);
      const header = 'NMI,NMI_Checksum,Invoice_Number,Transaction_ID,Agreed_Amount_GST_Excl';
      return run('disputes', REGISTER, cores, ['--answer', writeRows(`${FOLDER}/answer.csv`, header, rows, (row) => `${5_400_000_000 + row},,,T${row},96.66`)]);
    },
    'a second month with no site column': async (rows) => {
      const header = 'transaction_id,old_transaction_id,billed_ex_gst';
      await audit(header, rows, (row) => `10,T${row},,100`);
      return audit(header, rows, (row) => (row % 2 ? `10,C${row},T${row},-100` : `10,N${row},,101`));
    },
    'rows of one site and period': (rows) => audit('mirn,transaction_id,billed_ex_gst', rows, (row) => `${10 + (row % 7)},5400000017,T${row},${row % 5 ? 100 + (row % 90) : -3}`),
  };
  for (const [name, time] of Object.entries(cases)) {
    const seconds = [];
    for (const rows of [20_000, 200_000]) {
      rmSync(REGISTER, { force: true });
      seconds.push((await time(rows)).seconds);
    }
    const [few, many] = seconds;
    report(`  ${name}, 200,000`, `${many.toFixed(1)} s; ${(many / few).toFixed(1)}× that for 20,000`, 'under 20×', many < few * 20);
  }
}

export async function audit() {
  const cores = availableParallelism();
  rmSync(REGISTER, { force: true });
  /** @type {{ seconds: number, bytes: number }[]} */
  const months = [];
  for (let month = 0; month < 12; month++) {
    const { invoice, sites, reads } = settlementFiles(FOLDER, ROWS, month, WRONG_IN);
    if (month) copyFileSync(REGISTER, BEFORE);
    const rounds = [];
    for (let round = 0; round < (month % 11 ? 1 : 3); round++) {
      if (month) copyFileSync(BEFORE, REGISTER);
      else rmSync(REGISTER, { force: true });
      rounds.push(await run('audit', invoice, cores, ['--sites', sites, '--reads', reads, '--register', REGISTER]));
    }
    months.push({ seconds: median(rounds.map((one) => one.seconds)), bytes: median(rounds.map((one) => one.bytes)) });
  }
  const { open, recovered_ex_gst } = JSON.parse(execFileSync('target/release/gas-tariff', ['disputes', REGISTER, '--json'], { encoding: 'utf8', maxBuffer: 1 << 28 }));
  assert.deepEqual([open, Number(recovered_ex_gst)], [ROWS / WRONG_IN, (11 * 10 * ROWS) / WRONG_IN]);
  const [first, last] = [months[0], months[11]];
  const figures = (/** @type {typeof first} */ { seconds, bytes }) => `${seconds.toFixed(1)} s; ${Math.round(bytes / 1e6)} MB`;
  report('audit, 1M rows with a site list and reads', figures(first), 'under 10 s and 300 MB', first.seconds < 10 && first.bytes < 300e6);
  report('  the twelfth month with a register', `${figures(last)}; ${(last.seconds / first.seconds).toFixed(2)}× the first`, 'under 1.25× and 300 MB', last.seconds < first.seconds * 1.25 && last.bytes < 300e6);
  await growth(cores);
}
