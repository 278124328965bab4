// Retail plans, for the widget and the engine. Each imports this only once it is given some plans.
import init, { Plans, RetailWidget, setUp } from '#wasm/retail';
import { describeSite } from '../setup.js';
import { ownWasm } from './own-wasm.js';

/** @type {Promise<unknown> | undefined} */
let loading;

/**
 * A load that fails is forgotten, so that it can be tried again.
 * @param {import('../../../npm/engine.js').WasmSource} [wasm]
 */
export async function load(wasm) {
  loading ??= Promise.resolve(wasm ?? ownWasm()).then((source) => init({ module_or_path: source })).then(() => describeSite(setUp));
  try {
    await loading;
  } catch (error) {
    loading = undefined;
    throw error;
  }
  return { Plans, RetailWidget };
}

/**
 * A whole address that a link can safely lead to, or nothing.
 * @param {string} text
 */
function linkTo(text) {
  try {
    const url = text && new URL(text, document.baseURI);
    if (!url || ['https:', 'http:', 'tel:', 'mailto:'].includes(url.protocol)) return String(url);
  } catch {
    // It is refused below.
  }
  throw { code: 'invalid_value', field: 'cta-url', message: 'cta-url is not the address of a page. Use one that starts with https:// or /.' };
}

/**
 * What an element says, as `RetailWidget` takes it.
 * @param {Element} element
 * @param {unknown[]} plans Files of plans, as objects or as JSON.
 * @param {string[]} schedules
 */
export function settingsOf(element, plans, schedules) {
  const text = (/** @type {string} */ name) => element.getAttribute(name)?.trim() ?? '';
  const names = ['from', 'to', 'mj', 'postcode', 'plan', 'customer', 'lock', 'hide', 'heading'];
  return {
    ...Object.fromEntries(names.map((name) => [name, text(name)])),
    plans: plans.map((file) => (typeof file === 'string' ? file : (JSON.stringify(file) ?? 'null'))),
    schedules,
    network_share: element.hasAttribute('network-share') && text('network-share') !== 'false',
    cta_text: text('cta-text'),
    cta_url: linkTo(text('cta-url')),
  };
}
