// The generator's wasm, for tariff files that were put in the site after it was built.
import init, { Rebuilt, tariffJson } from '#wasm/generator';

export async function load() {
  await init({ module_or_path: new URL('{{generator.wasm}}', import.meta.url) });
  return { Rebuilt, tariffJson };
}
