// Whether the native and wasm builds agree. REQUESTS sets how many seeded requests are tried.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import init, { networks, quote } from '../../dist/embed/engine.js';
import { randomRequest, seeded } from '../../bench/generate.js';

test('native and wasm give the same response, or the same error, to seeded requests', async (t) => {
  await init();
  const [count, random, listing] = [Number(process.env.REQUESTS ?? 3000), seeded(1), networks()];
  let priced = 0;
  for (let done = 0; done < count; done += 1000) {
    const requests = Array.from({ length: 1000 }, () => randomRequest(random, listing));
    const input = requests.map((request) => JSON.stringify(request)).join('\n');
    const native = spawnSync(process.env.GAS_TARIFF ?? 'target/debug/gas-tariff', ['quote', '--json'], { input, encoding: 'utf8', maxBuffer: 1 << 28 }).stdout.trim().split('\n');
    requests.forEach((request, at) => {
      let answer;
      try {
        answer = quote(request);
        priced++;
      } catch ({ code, field, message, suggestion }) {
        answer = { error: { code, field, message, suggestion } };
      }
      assert.equal(JSON.stringify(answer), native[at]);
    });
  }
  t.diagnostic(`${priced} of ${count} were priced, and the rest refused`);
  assert.ok(priced > count / 2 && priced < count);
});
