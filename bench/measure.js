// What the benchmarks share.

export const FOLDER = 'target/bench';

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Prints one figure. A miss makes the run fail.
 * @param {string} name
 * @param {string} figure
 * @param {string} [target]
 * @param {boolean} [met]
 */
export function report(name, figure, target, met) {
  console.log(`  ${name.padEnd(52)} ${figure.padEnd(44)} ${target ? `${met ? 'meets' : 'MISSES'} ${target}` : ''}`.trimEnd());
  if (target && !met) process.exitCode = 1;
}

/**
 * Takes turns between the contenders, so that a busy moment falls on all of them.
 * @param {number} rounds
 * @param {(() => number | Promise<number>)[]} contenders
 * @returns {Promise<number[]>} The median of each.
 */
export async function inTurns(rounds, contenders) {
  const samples = contenders.map(() => /** @type {number[]} */ ([]));
  for (let round = 0; round < rounds; round++) {
    for (const [at, run] of contenders.entries()) samples[at].push(await run());
  }
  return samples.map(median);
}

/** @returns {Promise<typeof import('../npm/engine.js')>} */
export async function builtEngine() {
  const engine = await import(new URL('../dist/embed/engine.js', import.meta.url).href);
  await engine.default();
  return engine;
}
