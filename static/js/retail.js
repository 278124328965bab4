import init, { publish, setUp, start } from '#wasm/retail';
import { fetchIndex, fetchPlans } from './plans.js';
import { fetchPublished, publishAll } from './published.js';
import { describeSite } from './setup.js';
import { startApp } from './shell.js';

async function load() {
  const [files] = await Promise.all([fetchPublished(), init({ module_or_path: new URL('{{retail.wasm}}', import.meta.url) })]);
  describeSite(setUp);
  publishAll(files, publish);
}

// Once the index is cached, a site with only the examples compares them offline.
fetchIndex().catch(() => {});
startApp(load, (page, parent) => start(page, parent, fetchPlans));
