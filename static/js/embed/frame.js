// The inside of the iframe version. Its fragment holds the element's attributes and theme.
import { OBSERVED, TAG, THEME } from './names.js';

const calculator = document.createElement(TAG);
/** @type {string | undefined} The host's origin, once it has said hello. Usage goes nowhere else. */
let host;
/** @type {{ type: string, detail: unknown } | undefined} */
let latest;

function applyFragment() {
  const options = new URLSearchParams(location.hash.slice(1));
  for (const name of [...OBSERVED, 'compact', 'theme']) {
    const value = options.get(name);
    if (value === null) calculator.removeAttribute(name);
    else calculator.setAttribute(name, value);
  }
  for (const name of THEME) calculator.style.setProperty(`--gas-tariff-${name}`, options.get(name));
}

/** @param {object | undefined} message */
function tellHost(message) {
  if (host && message) parent.postMessage(message, host);
}

const tellHeight = () => tellHost({ type: 'gas-tariff:height', detail: Math.ceil(document.body.getBoundingClientRect().height) });

addEventListener('message', (event) => {
  if (event.source !== parent || event.data?.type !== 'gas-tariff:hello' || event.origin === 'null') return;
  host = event.origin;
  tellHeight();
  tellHost(latest);
});
for (const type of /** @type {const} */ (['gas-tariff:quote', 'gas-tariff:error'])) {
  calculator.addEventListener(type, ({ detail }) => tellHost((latest = { type, detail })));
}
addEventListener('hashchange', applyFragment);
new ResizeObserver(tellHeight).observe(document.body);

document.body.style.margin = '0';
applyFragment();
document.querySelector('main')?.append(calculator);
parent.postMessage({ type: 'gas-tariff:ready' }, '*');
