// Constants that scripts/bundle.js fills in. It leaves the last two, and names such as '{{site.wasm}}', to the generator.

/** An embedded script's wasm, relative to it. */
declare const WASM_FILE: string;
/** The widget's style sheet. */
declare const WIDGET_CSS: string;
/** The names of a request's fields, from Rust's `Field::ALL`. */
declare const REQUEST_FIELDS: string[];

declare const SITE_SETUP: {
  /** There are none if the site has every network. */
  networks: string[];
  /** The site's own tariff files, by their names in `rates/`. */
  rates: { name: string; json: string }[];
  sections: string[];
  /** The paths of the pages in its menus. */
  pages: string[];
  hasExamplePlans: boolean;
  isPreview: boolean;
};

/** Each path is relative to the site's root. */
declare const OFFLINE_SETUP: {
  /** The digest of the whole build. */
  build: string;
  /** Every file that the site needs offline. */
  files: string[];
  /** The files that are kept only once they have been needed. */
  later: string[];
  /** The names of the tariff files that it was built with. */
  rates: string[];
  /** Those of the later files that any other tariff file needs. */
  forAddedRates: string[];
};
