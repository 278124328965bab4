// Runs the command line and DuckDB.
import { execFileSync, spawn } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { FOLDER } from './measure.js';

export const OURS = `${FOLDER}/priced.csv`;

/**
 * Times the whole process, and reads its peak resident memory from Linux's /proc as it runs.
 * @param {string} command
 * @param {string} file
 * @param {number} threads
 * @param {string[]} flags
 * @returns {Promise<{ seconds: number, bytes: number }>}
 */
export function run(command, file, threads, flags = []) {
  rmSync(OURS, { force: true });
  const start = performance.now();
  const child = spawn('target/release/gas-tariff', [command, file, ...(command === 'disputes' ? [] : ['-o', OURS, '--threads', String(threads)]), ...flags], { stdio: 'ignore' });
  let bytes = NaN;
  const watch = setInterval(() => {
    try {
      bytes = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) * 1024 || bytes;
    } catch {
      // It has ended, or this is not Linux.
    }
  }, 20);
  return new Promise((resolve, reject) => child.on('exit', (status) => {
    clearInterval(watch);
    if (status === 0 || (command === 'audit' && status === 1)) resolve({ seconds: (performance.now() - start) / 1000, bytes });
    else reject(new Error(`gas-tariff ${command} ended with ${status}`));
  }));
}

/**
 * Times only the query: starting Python and loading DuckDB are left out.
 * @param {string} sql
 * @param {number} threads
 */
export function duckdb(sql, threads) {
  const program = `import duckdb, sys, time
db = duckdb.connect(config={"threads": ${threads}})
db.execute("SET enable_progress_bar = false")
start = time.perf_counter()
rows = db.execute(sys.stdin.read()).fetchall()
print(time.perf_counter() - start, duckdb.__version__, *rows[0])`;
  const [seconds, version, ...row] = execFileSync('python3', ['-c', program], { input: sql, encoding: 'utf8' }).trim().split(' ');
  return { seconds: Number(seconds), version, row };
}
