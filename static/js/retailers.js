// The page on which a retailer picks the widget's options, sees the result and copies the snippet.
import { TAG, THEME } from './embed/names.js';
import { ownRates, withoutClashes } from './own-rates.js';
import { fetchPublished, rebuildWith } from './published.js';
import { site } from './setup.js';
import { startShell } from './shell.js';

const form = /** @type {HTMLFormElement} */ (document.getElementById('options'));
const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const [preview, snippet, copyStatus, advice, needs] = ['preview', 'snippet', 'copy-status', 'advice', 'needs-address'].map(byId);
const embed = new URL('../embed/', import.meta.url).href;
const calculator = document.createElement(TAG);
/** @type {import('./own-rates.js').OwnRates[]} */
let own = [];
/** @type {string | string[]} The plans in the preview of retail mode: the examples' address, or a file's text. */
let previewed = new URL('../examples/plans.json', import.meta.url).href;

/** @param {string} text */
const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('"', '&quot;').replaceAll('<', '&lt;');

/**
 * WCAG's relative luminance.
 * @param {string} colour As `#rrggbb`.
 */
function luminance(colour) {
  const channel = (/** @type {number} */ at) => {
    const value = parseInt(colour.slice(at, at + 2), 16) / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  };
  return 0.2126 * channel(1) + 0.7152 * channel(3) + 0.0722 * channel(5);
}

/** @param {string[]} colours */
function contrast(...colours) {
  const [dark, light] = colours.map(luminance).sort((a, b) => a - b);
  return (light + 0.05) / (dark + 0.05);
}

function chosen() {
  const data = new FormData(form);
  const text = (/** @type {string} */ name) => String(data.get(name) ?? '').trim();
  const isRetail = text('mode') === 'retail';
  const [network = '', tariff = '', zone = '', source] = isRetail ? [] : text('site').split('|');
  const rates = withoutClashes([...own.filter(({ isHosted }) => isHosted), ...own.filter(({ id, isHosted }) => id === source && !isHosted)]);
  const addresses = text('schedules') || rates.flatMap(({ url }) => url ?? []).join(' ');
  const fixed = text('fix') && network ? ['network', 'tariff', ...(zone ? ['zone'] : [])] : [];
  const hide = [...(text('fix') === 'hide' ? fixed : []), ...data.getAll('hide')].join(' ');
  const dark = luminance(text('background')) < 0.18;
  const ofMode = isRetail
    ? { ...Object.fromEntries(['plan', 'heading', 'cta-url', 'cta-text'].map((name) => [name, text(name)])), hide: text('plan') && 'plan' }
    : { network, tariff, zone, lock: text('fix') === 'lock' ? fixed.join(' ') : '', hide };
  const attributes = Object.entries({ ...ofMode, theme: dark ? 'dark' : '' }).filter(([, value]) => value);
  if (isRetail && data.has('network-share')) attributes.push(['network-share', '']);
  if (data.has('compact')) attributes.push(['compact', '']);
  const onAccent = contrast(text('accent'), '#ffffff') >= contrast(text('accent'), '#000000') ? '#ffffff' : '#000000';
  const theme = Object.entries({ accent: text('accent'), 'on-accent': onAccent, text: text('text'), background: text('background'), radius: `${text('radius')}px`, font: text('font') });
  const legible = contrast(text('text'), text('background')) >= 4.5 && contrast(text('accent'), text('background')) >= 4.5;
  return { attributes, theme: theme.filter(([, value]) => value), rates, schedules: addresses, plans: isRetail ? text('plans') || '/plans.json' : '', lacksPlans: isRetail && !text('plans'), lacksRates: !text('schedules') && rates.some(({ url }) => !url), framed: text('kind') === 'iframe', legible };
}

/** @param {ReturnType<typeof chosen>} options */
function snippetOf({ attributes, theme, schedules, plans, framed }) {
  const all = [...attributes, ...Object.entries({ plans, schedules }).filter(([, value]) => value)];
  if (framed) {
    const source = escaped(`${embed}frame.html#${new URLSearchParams([...all, ...theme])}`);
    return `<iframe data-gas-tariff title="${plans ? 'Gas price' : 'Gas network charge'} calculator" width="100%" height="900"\n  src="${source}"></iframe>\n` +
      `<!-- Copy ${embed}frame-host.js to your own site: it sizes the frame. -->\n<script type="module" src="/frame-host.js"></script>`;
  }
  const written = all.map(([name, value]) => (value ? ` ${name}="${escaped(value)}"` : ` ${name}`)).join('');
  const properties = theme.map(([name, value]) => `    --gas-tariff-${name}: ${value};\n`).join('');
  return `<script type="module" src="${embed}gas-tariff.js"></script>\n<${TAG}${written}></${TAG}>\n<style>\n  ${TAG} {\n${properties}  }\n</style>`;
}

function show() {
  const options = chosen();
  for (const name of calculator.getAttributeNames()) calculator.removeAttribute(name);
  for (const [name, value] of options.attributes) calculator.setAttribute(name, value);
  for (const name of THEME) calculator.style.setProperty(`--gas-tariff-${name}`, new Map(options.theme).get(name) ?? null);
  const files = options.rates.length ? `[${options.rates.map(({ json }) => json)}]` : null;
  if (calculator.schedules !== files) calculator.schedules = files;
  const plans = options.plans ? previewed : null;
  preview.hidden = typeof plans === 'string' && !site.hasExamplePlans;
  byId('no-examples').hidden = !preview.hidden;
  if (calculator.plans !== plans) calculator.plans = plans;
  byId('network-options').hidden = Boolean(plans);
  document.getElementById('retail-options')?.toggleAttribute('hidden', !plans);
  byId('needs-plans').hidden = !options.lacksPlans;
  snippet.textContent = snippetOf(options);
  needs.hidden = !options.lacksRates;
  advice.textContent = options.legible ? '' : 'These colours have too little contrast for some visitors to read.';
  copyStatus.textContent = '';
}

form.addEventListener('input', show);
document.getElementById('plans-file')?.addEventListener('change', async ({ target }) => {
  const text = await /** @type {HTMLInputElement} */ (target).files?.[0]?.text();
  // In a list, text that is not JSON is not taken for addresses.
  if (text !== undefined) previewed = [text];
  show();
});
form.addEventListener('submit', (event) => event.preventDefault());
document.getElementById('copy')?.addEventListener('click', async () => {
  try {
    await navigator.clipboard.writeText(snippet.textContent ?? '');
    copyStatus.textContent = 'Copied.';
  } catch {
    getSelection()?.selectAllChildren(snippet);
    copyStatus.textContent = 'Your browser blocked copying. The snippet is selected, so you can copy it yourself.';
  }
});

/** Adds each tariff of the saved and the published rates to the menu. */
async function offerOwnRates() {
  const files = await fetchPublished();
  const checked = files.length ? await rebuildWith(files).catch(() => undefined) : undefined;
  own = ownRates(checked?.accepted ?? files);
  const menu = /** @type {HTMLSelectElement} */ (document.getElementById('site'));
  menu.options[0].after(...own.flatMap(({ id, sites }) => sites.map(({ value, label }) => new Option(label, `${value}|${id}`))));
  // A browser that restored the form did so before these were in it.
  if (own.some(({ id }) => history.state?.site?.endsWith(`|${id}`))) menu.value = history.state.site;
  show();
}

form.addEventListener('change', () => history.replaceState({ site: new FormData(form).get('site') }, ''));
// After Back, the browser restores the form's controls only once the page has loaded.
addEventListener('pageshow', () => setTimeout(show));
show();
preview.append(calculator);
startShell(offerOwnRates());
