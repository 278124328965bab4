// The engine without any page, for browsers and Node. Its types are in npm/engine.d.ts.
import load, { Engine } from '#wasm/engine';
import { builtRates, site } from '../setup.js';
import { ownWasm } from './own-wasm.js';

/** @typedef {typeof import('../../../npm/engine.js')} Api */
/** @typedef {import('../../../npm/engine.js').ErrorDetail} ErrorDetail */

/** @type {Engine | undefined} */
let engine;
/** @type {Promise<void> | undefined} */
let loading;

/** A request or schedule that cannot be used. */
export class GasTariffError extends Error {
  name = 'GasTariffError';

  /** @param {ErrorDetail} detail */
  constructor({ code, field, message, suggestion }) {
    super(message);
    this.code = code;
    this.field = field;
    this.suggestion = suggestion;
  }
}

/** @type {Api['default']} */
const init = (wasm) => {
  loading ??= Promise.resolve(wasm ?? ownWasm())
    .then((source) => load({ module_or_path: source }))
    .then(
      () => {
        engine = new Engine(site.networks, builtRates);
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
function losslessReplacer(key, value) {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  if (this[key] instanceof Date) {
    throw new GasTariffError({ code: 'invalid_date', field: key, message: `Pass ${key} as text, such as '2011-07-01'. A Date depends on the time zone.` });
  }
  if (value instanceof Map) return Object.fromEntries(value);
  return ArrayBuffer.isView(value) ? Array.from(/** @type {Float64Array} */ (value)) : value;
}

/**
 * Whether every value is text. Most requests are, and skipping the replacer helps, because it makes JSON.stringify several times slower.
 * @param {unknown} input
 */
const isAllText = (input) => input?.constructor === Object && Object.values(input).every((value) => typeof value === 'string');

/**
 * The engine reads JSON, in which a number keeps its digits and an unknown key is noticed.
 * @param {unknown} input
 */
function asJson(input) {
  try {
    return typeof input === 'string' ? input : (JSON.stringify(input, isAllText(input) ? undefined : losslessReplacer) ?? 'null');
  } catch (error) {
    if (error instanceof GasTariffError) throw error;
    throw new GasTariffError({ code: 'invalid_json', field: 'request', message: 'The request cannot be converted to JSON. Pass a plain object.' });
  }
}

/**
 * The engine throws an error's fields as a plain object.
 * @template T
 * @param {() => T} call
 */
function rethrowing(call) {
  try {
    return call();
  } catch (thrown) {
    throw thrown instanceof Error ? thrown : new GasTariffError(/** @type {ErrorDetail} */ (thrown));
  }
}

/** @type {Api['quote']} */
export const quote = (request) => rethrowing(() => ready().quote(asJson(request)));

/** @type {Api['totals']} */
export const totals = (requests) => {
  if (typeof requests === 'string' || typeof requests?.[Symbol.iterator] !== 'function') {
    throw new GasTariffError({ code: 'invalid_json', field: 'request', message: 'totals() takes a list of requests. For one, write totals([request]).' });
  }
  const answers = Array.from(requests, (request) => {
    try {
      return asJson(request);
    } catch (error) {
      const { code, field, message } = /** @type {GasTariffError} */ (error);
      return { error: { code, field, message } };
    }
  });
  ready().totals(answers);
  return /** @type {ReturnType<Api['totals']>} */ (answers);
};

/** @type {Api['networks']} */
export const networks = () => ready().networks();

/** @type {Api['schedules']} */
export const schedules = () => networks().flatMap((network) => network.schedules);

/** @type {Api['loadSchedule']} */
export const loadSchedule = (schedule) => rethrowing(() => ready().load(asJson(schedule)));

/** @type {Api['unloadSchedules']} */
export const unloadSchedules = () => {
  ready().free();
  engine = new Engine(site.networks, builtRates);
};

/** @param {unknown} value */
const textOf = (value) => (value === undefined || value === null ? undefined : String(value));

/** @type {Api['loadPlans']} */
export const loadPlans = async (file, wasm) => {
  const { Plans } = await import('./retail.js')
    .then((retail) => retail.load(wasm))
    .catch((cause) => {
      throw new Error('gas-tariff could not load retail.js and retail.wasm. Serve them beside engine.js, or pass the wasm to loadPlans().', { cause });
    });
  const plans = rethrowing(() => Plans.read(asJson(file)));
  return {
    rank(request, filter) {
      const { postcode, customer, distributor, ...others } = filter ?? {};
      const [field] = Object.keys(others);
      if (field) throw new GasTariffError({ code: 'unknown_field', field, message: `There is no filter '${field}'. Use { postcode, customer, distributor }.` });
      return rethrowing(() => plans.rank(asJson(request), textOf(postcode), textOf(customer) ?? '', textOf(distributor) ?? ''));
    },
    price: (id, request, billed) => rethrowing(() => plans.price(String(id), asJson(request), textOf(billed))),
  };
};
