// Draws where a bill's money goes. The calculator loads this, and the tools' wasm, only when it is asked to.
import init, { shares } from '#wasm/tools';

/** @type {Promise<unknown> | undefined} */
let loading;

/**
 * @param {HTMLElement} parent
 * @param {() => string} figures The fragment of the bill, which may change while the wasm loads.
 */
export async function drawShares(parent, figures) {
  loading ??= init({ module_or_path: new URL(WASM_FILE, import.meta.url) });
  try {
    await loading;
  } catch (error) {
    loading = undefined;
    throw error;
  }
  shares(parent, figures());
}
