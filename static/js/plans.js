// Fetches an area's retail plans. They change between builds, so they come from the network whenever it
// answers, and are kept in a cache of their own that outlives a release.

import { openCache, PLANS } from './storage.js';

const root = new URL('..', import.meta.url);
/** How long the network has to answer for a file that is cached, and for one that is not. */
const [PATIENCE_MILLISECONDS, MOST_MILLISECONDS] = [4000, 30_000];

/**
 * The host's JSON or, if the host does not answer, the cached copy.
 * @param {string} path
 */
async function getJson(path) {
  const url = new URL(path, root);
  const cache = await openCache(PLANS);
  const cached = await cache?.match(url);
  try {
    const response = await fetch(url, { cache: 'no-cache', signal: AbortSignal.timeout(cached ? PATIENCE_MILLISECONDS : MOST_MILLISECONDS) });
    if (!response.ok) throw response;
    const text = await response.text();
    JSON.parse(text);
    await cache?.put(url, new Response(text)).catch(() => {});
    return text;
  } catch (error) {
    if (cached) return cached.text();
    throw error;
  }
}

/** @returns {Promise<{ gas_tariff_plan_index: number, areas: string[] }>} */
export const fetchIndex = async () => JSON.parse(await getJson('plans/index.json'));

/**
 * An area's plans or, if the host has published none at all, the examples.
 * @param {string} area The first two digits of a postcode.
 */
export async function fetchPlans(area) {
  const index = await fetchIndex();
  if (index.gas_tariff_plan_index !== 1) throw new Error('The index of plans is from a later release.');
  if (!index.areas.length) return { examples: true, text: await getJson('examples/plans.json') };
  return { examples: false, text: index.areas.includes(area) ? await getJson(`plans/${area}.json`) : '[]' };
}
