// Builds the engine's answer from its tape. The format is in src/bin/engine/tape.rs.

const TEXT = 0;
const WHOLE = 1;
const WORD = 2;
const LIST = 3;
const END = 5;
const WORDS = [false, true, null];

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
let [steps, next, text, at] = [new Uint32Array(0), 0, '', 0];

/**
 * Any value, with the keys of its objects.
 * @returns {unknown}
 */
export function value() {
  const step = steps[next++];
  const kind = step & 7;
  const number = step >>> 3;
  if (kind === TEXT) return text.slice(at, (at += number));
  if (kind === WHOLE) return number;
  if (kind === WORD) return WORDS[number];
  return kind === LIST ? untilEnd(value) : Object.fromEntries(untilEnd(() => [value(), value()]));
}

/**
 * @template T
 * @param {() => T} item
 */
function untilEnd(item) {
  const items = [];
  while (steps[next] !== END) items.push(item());
  next++;
  return items;
}

/**
 * An object without keys.
 * @param {() => object} fields
 */
function object(fields) {
  next++;
  const built = fields();
  next++;
  return built;
}

/** @param {() => object} fields */
function objects(fields) {
  next++;
  return untilEnd(() => object(fields));
}

// The fields of each part of a bill, in the order of src/billing/bill.rs. A test holds these bills
// to those of the command line, key for key.
const line = () => ({ kind: value(), label: value(), quantity: value(), unit: value(), rate: value(), amount: value(), detail: value(), source: value(), gst: value(), schedule: value() });
const block = () => ({ range: value(), rate: value(), rate_unit: value(), used: value(), size: value(), percent: value() });
const fill = () => ({ label: value(), on: value(), schedule: value(), blocks: objects(block) });
const period = () => ({ from: value(), to: value() });
const schedule = () => ({
  title: value(), network: value(), year: value(), from: value(), to: value(), status: value(), gst: value(), origin: value(), source: value(),
  priced: object(period), derivation: value(),
});
const totals = () => ({
  days: value(), ex_gst: value(), gst: value(), inc_gst: value(), estimated: value(), title: value(), network: value(), tariff: value(), zone: value(),
  from: value(), to: value(), gj: value(), average_per_day: value(), average_per_gj: value(), lines_gst: value(),
  lines: objects(line), blocks: objects(fill), schedules: objects(schedule), notes: value(), readings: value(),
});
export const bill = () => object(totals);

/**
 * @param {WebAssembly.Memory} memory
 * @param {{ steps(): number, text(): number, length(): number }} tape
 * @param {() => unknown} shape `bill` or `value`.
 */
export function read(memory, tape, shape) {
  // A view is emptied when the memory grows.
  if (!steps.length) steps = new Uint32Array(memory.buffer);
  next = tape.steps() / 4;
  text = decoder.decode(new Uint8Array(memory.buffer, tape.text(), tape.length()));
  at = 0;
  return shape();
}
