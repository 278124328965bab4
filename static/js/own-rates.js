// The rates that a widget could start on, beyond those that it was built with: any saved in this browser, or added to the site.

import { site } from './setup.js';
import { readAll, SCHEDULES } from './storage.js';

/**
 * @typedef {object} OwnRates
 * @property {string} id
 * @property {string} json
 * @property {boolean} isHosted
 * @property {{ network: string, from: string, to: string }} covers
 * @property {string} [url] Where any site can fetch it as JSON.
 * @property {{ value: string, label: string }[]} sites Each tariff in each zone, as `network|tariff|zone`.
 */

/**
 * Returns an empty list if the JSON is not a schedule. The pages that use the schedule report the error.
 * @param {boolean} isHosted
 * @param {string} json
 * @param {string} [url]
 * @returns {OwnRates[]}
 */
function described(isHosted, json, url) {
  const whose = isHosted ? 'This site' : 'Your own';
  try {
    /** @type {import('../../npm/engine.js').Schedule} */
    const { network, network_name: name, from, to, tariffs } = JSON.parse(json);
    const option = (/** @type {string} */ id, /** @type {string} */ zone) => ({
      value: `${network}|${id}|${zone}`,
      label: `${whose}: ${[name || network, id, zone].filter(Boolean).join(', ')}, from ${from}`,
    });
    const sites = tariffs.flatMap(({ id, zones }) => (zones?.length ? zones : ['']).map((zone) => option(id, zone)));
    return [{ id: `${whose} ${network} ${from}`, json, url, sites, isHosted, covers: { network: network.toLowerCase(), from, to } }];
  } catch {
    return [];
  }
}

/**
 * The widget refuses two schedules for one day, so of those only the later in the list is kept.
 * @param {OwnRates[]} all
 */
export function withoutClashes(all) {
  return all.filter(({ covers: one }, at) => !all.slice(at + 1).some(({ covers: later }) => later.network === one.network && later.from <= one.to && one.from <= later.to));
}

/** @param {import('./published.js').Published[]} published */
export function ownRates(published) {
  const hosted = published.flatMap(({ json, url }) => described(true, json, /\.json$/i.test(url.pathname) ? url.href : undefined));
  const saved = site.pages.includes('schedules.html') && !site.isPreview ? readAll(SCHEDULES) : [];
  return [...saved.flatMap((json) => described(false, json)), ...withoutClashes(hosted)];
}
