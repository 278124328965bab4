// What the site was built with. The generator writes it into each script that imports this.

export const site = SITE_SETUP;

/** The site's own tariff files. */
export const builtRates = site.rates.map(({ json }) => json);

/**
 * Tells a bundle about the site, once its wasm has loaded.
 * @param {(networks: string[], schedules: string[], pages: string[], isPreview: boolean) => void} setUp
 */
export const describeSite = (setUp) => setUp(site.networks, builtRates, site.pages, site.isPreview);
