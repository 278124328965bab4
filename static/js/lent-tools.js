// The tools' wasm, for the fold under the calculator's bill.
import init, { publish, setUp, shares } from '#wasm/tools';
import { describeSite } from './setup.js';

export async function load() {
  await init({ module_or_path: new URL('{{tools.wasm}}', import.meta.url) });
  describeSite(setUp);
  return { publish, shares };
}
