// Sizes each <iframe data-gas-tariff> to its contents, and fires the calculator's events on it.
// It needs no wasm, so a host can serve its own copy under its present CSP.

const MOST_PIXELS = 20_000;

const frames = () => [.../** @type {NodeListOf<HTMLIFrameElement>} */ (document.querySelectorAll('iframe[data-gas-tariff]'))];

/** @param {HTMLIFrameElement} frame */
const originOf = (frame) => new URL(frame.src, location.href).origin;

/** @param {HTMLIFrameElement} frame */
const greet = (frame) => frame.contentWindow?.postMessage({ type: 'gas-tariff:hello' }, '*');

addEventListener('message', ({ source, origin, data }) => {
  const frame = frames().find((candidate) => candidate.contentWindow === source && originOf(candidate) === origin);
  if (!frame) return;
  if (data?.type === 'gas-tariff:ready') {
    greet(frame);
  } else if (data?.type === 'gas-tariff:height' && Number.isFinite(data.detail)) {
    Object.assign(frame.style, { boxSizing: 'content-box', border: '0', height: `${Math.min(data.detail, MOST_PIXELS)}px` });
  } else if (data?.type === 'gas-tariff:quote' || data?.type === 'gas-tariff:error') {
    frame.dispatchEvent(new CustomEvent(data.type, { detail: data.detail, bubbles: true, composed: true }));
  }
});

// A frame that loaded before this script has already said that it is ready.
frames().forEach(greet);
