// The engine without any page, for browsers and Node. Its types are in npm/engine.d.ts.
import load, { Engine } from '#wasm/engine';
import { bill, read, value } from './tape.js';

/** @typedef {typeof import('../../../npm/engine.js')} Api */

/** @type {Engine | undefined} */
let engine;
/** @type {Promise<void> | undefined} */
let loading;
/** @type {WebAssembly.Memory} */
let memory;

/** A request or schedule that cannot be used. */
export class GasTariffError extends Error {
  name = 'GasTariffError';

  /** @param {import('../../../npm/engine.js').ErrorDetail} detail */
  constructor({ code, field, message, suggestion }) {
    super(message);
    this.code = code;
    this.field = field;
    this.suggestion = suggestion;
  }
}

/** Node's `fetch` does not read files. */
async function ownWasm() {
  const url = new URL(WASM_FILE, import.meta.url);
  if (url.protocol !== 'file:') return url;
  const { readFile } = await import(/* @vite-ignore */ /* webpackIgnore: true */ ['node:fs', 'promises'].join('/'));
  return /** @type {Promise<Uint8Array<ArrayBuffer>>} */ (readFile(url));
}

/** @type {Api['default']} */
const init = (wasm) => {
  loading ??= Promise.resolve(wasm ?? ownWasm())
    .then((source) => load({ module_or_path: source }))
    .then(
      (exports) => {
        memory = exports.memory;
        engine = Engine.shipped();
      },
      (cause) => {
        loading = undefined;
        throw new Error('gas-tariff could not load engine.wasm. Serve it beside engine.js, or pass its address to init().', { cause });
      },
    );
  return loading;
};
export default init;

function ready() {
  if (!engine) throw new Error('gas-tariff is not ready. Call `await init()` first.');
  return engine;
}

/**
 * JSON would turn NaN into null and a Map into {}, and so price the bill without them. A Date is an
 * instant, which is a different day in different places.
 * @this {Record<string, unknown>}
 * @param {string} key
 * @param {unknown} value
 */
function exactly(key, value) {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  if (this[key] instanceof Date) {
    throw new GasTariffError({ code: 'invalid_date', field: key, message: `Give ${key} as text, such as '2011-07-01'. A Date depends on the time zone.` });
  }
  if (value instanceof Map) return Object.fromEntries(value);
  return ArrayBuffer.isView(value) ? Array.from(/** @type {Float64Array} */ (value)) : value;
}

/**
 * Most requests are, and a replacer makes JSON.stringify several times slower.
 * @param {unknown} input
 */
const isAllText = (input) => input?.constructor === Object && Object.values(input).every((value) => typeof value === 'string');

/**
 * @param {'quote' | 'networks' | 'load'} method
 * @param {unknown} input
 */
function call(method, input) {
  let json;
  try {
    json = typeof input === 'string' ? input : (JSON.stringify(input, isAllText(input) ? undefined : exactly) ?? 'null');
  } catch (error) {
    if (error instanceof GasTariffError) throw error;
    throw new GasTariffError({ code: 'invalid_json', field: 'request', message: 'It cannot be written as JSON. Give a plain object.' });
  }
  const succeeded = ready()[method](json);
  const answer = read(memory, ready(), succeeded && method === 'quote' ? bill : value);
  if (!succeeded) throw new GasTariffError(/** @type {import('../../../npm/engine.js').ErrorDetail} */ (answer));
  return answer;
}

/** @type {Api['quote']} */
export const quote = (request) => /** @type {ReturnType<Api['quote']>} */ (call('quote', request));

/** @type {Api['networks']} */
export const networks = () => /** @type {ReturnType<Api['networks']>} */ (call('networks', ''));

/** @type {Api['schedules']} */
export const schedules = () => networks().flatMap((network) => network.schedules);

/** @type {Api['loadSchedule']} */
export const loadSchedule = (schedule) => void call('load', schedule);

/** @type {Api['unloadSchedules']} */
export const unloadSchedules = () => {
  ready().free();
  engine = Engine.shipped();
};
