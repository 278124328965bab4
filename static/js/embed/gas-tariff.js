// <gas-tariff-calculator>. It touches nothing of the host's but the element registry.
import init, { Settings, setUp, Widget } from '#wasm/widget';
import { describeSite } from '../setup.js';
import { addressesIn, FIELDS, FILES, kebab, OBSERVED, RATES_MILLISECONDS, TAG } from './names.js';
import { isRecent } from './recent.js';

/** @typedef {import('../../../npm/gas-tariff.js').GasTariffCalculator} Public */
/** @typedef {import('../../../npm/gas-tariff.js').WidgetError} WidgetError */

/** @type {Promise<unknown> | undefined} */
let wasm;
/** @type {CSSStyleSheet | undefined} */
let sheet;
/** @type {Map<string, Promise<string>>} */
const downloads = new Map();

const TOO_OLD = {
  code: 'load_failed',
  field: 'browser',
  message: 'This browser is too old for the gas tariff calculator. It needs at least Chrome or Edge 111, Firefox 115 or Safari 16.4.',
};

const NOT_LOADED = { code: 'load_failed', field: 'wasm', message: 'The gas tariff calculator could not load. Check your connection, and try again.' };

/** Every element shares one download. One that fails is forgotten, so that it can be tried again. */
function loadWasm() {
  wasm ??= init({ module_or_path: new URL(WASM_FILE, import.meta.url) }).then(() => describeSite(setUp)).catch(() => {
    wasm = undefined;
    throw NOT_LOADED;
  });
  return wasm;
}

async function loadRetail() {
  try {
    const { load, settingsOf } = await import('./retail.js');
    return { ...(await load()), settingsOf };
  } catch {
    throw NOT_LOADED;
  }
}

/**
 * The files at the addresses in a value of `schedules` or `plans`, or else that value.
 * @param {string} field
 * @param {unknown} value
 * @returns {Promise<unknown[]>}
 */
function loadFiles(field, value) {
  const load = (/** @type {string} */ url) => {
    const download = downloads.get(url) ?? fetch(url, { signal: AbortSignal.timeout(RATES_MILLISECONDS) }).then((response) => (response.ok ? response.text() : Promise.reject(response)));
    downloads.set(url, download);
    return download.catch(() => {
      downloads.delete(url);
      throw { code: 'load_failed', field, message: `The calculator could not load its rates from ${url}. Check your connection, and try again.` };
    });
  };
  return Promise.all(addressesIn(value)?.map(load) ?? [value]);
}

/**
 * One tariff file or a list of them, as the JSON of each. Text that is not JSON is passed on, for
 * the core to say where it goes wrong.
 * @param {unknown} source
 * @returns {string[]}
 */
function tariffFiles(source) {
  try {
    const parsed = typeof source === 'string' && source.trimStart().startsWith('[') ? JSON.parse(source) : source;
    return [parsed ?? []].flat().flatMap((file) => (typeof file !== 'string' ? JSON.stringify(file) : file === source ? file : tariffFiles(file)));
  } catch {
    return [String(source)];
  }
}

/** A server-side render imports this module too, and has no elements. */
const Base = globalThis.HTMLElement ?? Object;

class GasTariffCalculator extends Base {
  static observedAttributes = OBSERVED;

  #root = document.createElement('div');
  /** @type {Widget | import('#wasm/retail').RetailWidget | undefined} */
  #widget;
  /** @type {Public['schedules']} */
  #schedules = null;
  /** @type {Public['quote']} */
  #quote = null;
  /** @type {Public['plans']} */
  #plans = null;
  /** @type {Public['price']} */
  #price = null;
  /** @type {{ given: string, typed: object | string } | undefined} What was on screen when it left the page. */
  #left;
  /** The settings that the visitor's typing started from. */
  #given = '';
  /** Counts changes, so that only the latest is applied. */
  #turn = 0;

  constructor() {
    super();
    if (!sheet && isRecent()) {
      // A strict CSP blocks <style>, but not a constructed sheet.
      sheet = new CSSStyleSheet();
      sheet.replaceSync(WIDGET_CSS);
    }
    const shadow = this.attachShadow({ mode: 'open' });
    if (sheet) shadow.adoptedStyleSheets = [sheet];
    this.#root.className = 'root';
    this.#root.setAttribute('part', 'root');
    shadow.append(this.#root);
    // A property set before this script loaded hides the accessor.
    for (const name of FILES.filter((name) => Object.prototype.hasOwnProperty.call(this, name))) {
      const early = this[name];
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, early);
    }
  }

  get schedules() {
    return this.#schedules ?? this.getAttribute('schedules');
  }

  set schedules(schedules) {
    this.#schedules = schedules;
    this.#refresh();
  }

  get quote() {
    return this.#quote;
  }

  get plans() {
    return this.#plans ?? this.getAttribute('plans');
  }

  set plans(plans) {
    this.#plans = plans;
    this.#refresh();
  }

  get price() {
    return this.#price;
  }

  connectedCallback() {
    this.#refresh();
  }

  disconnectedCallback() {
    this.#refresh();
  }

  attributeChangedCallback() {
    this.#refresh();
  }

  /** It waits a moment first, so that a move, or several attributes set together, is one change. */
  async #refresh() {
    const turn = ++this.#turn;
    await undefined;
    if (turn !== this.#turn) return;
    if (!this.isConnected) return this.#unmount();
    if (!sheet) {
      this.#say(TOO_OLD.message, 'alert');
      return this.#fire('error', TOO_OLD);
    }
    if (!this.#widget) this.#say('Loading the calculator…', 'status');
    try {
      const code = this.plans === null ? loadWasm().then(() => undefined) : loadRetail();
      const [schedules, plans, retail] = await Promise.all([loadFiles('schedules', this.schedules), loadFiles('plans', this.plans), code]);
      if (turn !== this.#turn) return;
      if (this.#widget instanceof Widget === Boolean(retail)) this.#unmount();
      if (retail) this.#showRetail(retail, plans.flat(), schedules.flatMap(tariffFiles));
      else this.#show(schedules.flatMap(tariffFiles));
    } catch (error) {
      if (turn === this.#turn) this.#fail(/** @type {WidgetError} */ (error));
    }
  }

  #fields() {
    const value = (/** @type {string} */ field) => this.getAttribute(kebab(field)) ?? this.getAttribute(field);
    return Object.fromEntries(FIELDS.map((field) => [field, field === 'estimate' && value(field) === '' ? 'true' : (value(field) ?? '')]));
  }

  /**
   * What the visitor had typed when the element left the page, unless it has been given other figures since.
   * @param {unknown} figures
   */
  #restore(figures) {
    const left = this.#left;
    this.#given = JSON.stringify(figures);
    this.#left = undefined;
    return left?.given === this.#given ? left.typed : undefined;
  }

  /** @param {string[]} schedules */
  #show(schedules) {
    const fields = this.#fields();
    const restore = /** @type {object | undefined} */ (this.#restore(fields));
    const settings = new Settings(fields, this.getAttribute('lock') ?? '', this.getAttribute('hide') ?? '', schedules);
    if (this.#widget) return this.#widget.update(settings);
    this.#root.replaceChildren();
    this.#widget = Widget.mount(this.#root, settings, restore, this.#reporter());
  }

  /**
   * @param {Awaited<ReturnType<typeof loadRetail>>} retail
   * @param {unknown[]} plans
   * @param {string[]} schedules
   */
  #showRetail({ RetailWidget, settingsOf }, plans, schedules) {
    const settings = settingsOf(this, plans, schedules);
    const restore = /** @type {string | undefined} */ (this.#restore(['from', 'to', 'mj', 'postcode', 'plan', 'lock', 'hide'].map((name) => this.getAttribute(name))));
    if (this.#widget instanceof RetailWidget) return this.#widget.update(settings);
    this.#root.replaceChildren();
    this.#widget = RetailWidget.mount(this.#root, settings, restore, this.#reporter());
  }

  #reporter() {
    let reported = '';
    return async (/** @type {'quote' | 'price' | 'error'} */ type, /** @type {Public['quote'] & Public['price']} */ detail) => {
      // A listener may call back into the element, so it runs once the wasm has returned.
      await undefined;
      const news = JSON.stringify(detail);
      if (!this.#widget || news === reported) return;
      reported = news;
      this.#quote = type === 'quote' ? detail : null;
      this.#price = type === 'price' ? detail : null;
      this.#fire(type, detail);
    };
  }

  #unmount() {
    if (!this.#widget) return;
    this.#left = { given: this.#given, typed: this.#widget.request() };
    this.#widget.free();
    this.#widget = undefined;
    this.#quote = this.#price = null;
  }

  /** @param {WidgetError} error */
  #fail(error) {
    this.#unmount();
    const retry = Object.assign(document.createElement('button'), { type: 'button', textContent: 'Try again', onclick: () => this.#refresh() });
    retry.part.add('button');
    this.#say(error.message, 'alert');
    this.#root.append(retry);
    this.#fire('error', error);
  }

  /**
   * @param {string} text
   * @param {'status' | 'alert'} role
   */
  #say(text, role) {
    const message = Object.assign(document.createElement('p'), { textContent: text, className: 'message' });
    message.setAttribute('role', role);
    message.setAttribute('part', 'message');
    this.#root.textContent = '';
    this.#root.append(message);
  }

  /**
   * @param {'quote' | 'price' | 'error'} type
   * @param {unknown} detail
   */
  #fire(type, detail) {
    this.dispatchEvent(new CustomEvent(`gas-tariff:${type}`, { detail, bubbles: true, composed: true }));
  }
}

if (globalThis.customElements && !customElements.get(TAG)) customElements.define(TAG, GasTariffCalculator);
