// Builds the engine's answer from its tape. The format is in src/bin/engine/tape.rs.
const TEXT = 0;
const WHOLE = 1;
const WORD = 2;
const LIST = 3;
const END = 5;
const KEY = 6;
const WORDS = [false, true, null];

/**
 * @param {WebAssembly.Memory} memory
 * @returns {(tape: { steps(): number, text(): number, length(): number }) => unknown}
 */
export function tapeReader(memory) {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const decode = (/** @type {number} */ address, /** @type {number} */ length) => decoder.decode(new Uint8Array(memory.buffer, address, length));
  /** @type {Map<number, string>} */
  const keys = new Map();
  let [words, next, text, at] = [new Uint32Array(0), 0, '', 0];

  /** @param {number} step */
  function key(step) {
    if ((step & 7) !== KEY) return String(value(step));
    let name = keys.get(step);
    if (name === undefined) keys.set(step, (name = decode(step >>> 8, (step >>> 3) & 31)));
    return name;
  }

  /**
   * @param {number} step
   * @returns {unknown}
   */
  function value(step) {
    const kind = step & 7;
    const number = step >>> 3;
    if (kind === TEXT) return text.slice(at, (at += number));
    if (kind === WHOLE) return number;
    if (kind === WORD) return WORDS[number];
    if (kind === LIST) {
      const list = [];
      while ((step = words[next++]) !== END) list.push(value(step));
      return list;
    }
    /** @type {Record<string, unknown>} */
    const object = {};
    while ((step = words[next++]) !== END) object[key(step)] = value(words[next++]);
    return object;
  }

  return (tape) => {
    // A view is emptied when the memory grows.
    if (!words.length) words = new Uint32Array(memory.buffer);
    next = tape.steps() / 4;
    text = decode(tape.text(), tape.length());
    at = 0;
    return value(words[next++]);
  };
}
