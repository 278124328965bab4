import init, { publish, setUp, start } from '#wasm/tools';
import { lastFigures } from './figures.js';
import { fileStore } from './file-store.js';
import { NoticeReader } from './notice-reader.js';
import { fetchPublished, publishAll } from './published.js';
import { Runner } from './runner.js';
import { describeSite } from './setup.js';
import { startApp } from './shell.js';

async function load() {
  const [files] = await Promise.all([fetchPublished(), init({ module_or_path: new URL('{{tools.wasm}}', import.meta.url) })]);
  describeSite(setUp);
  publishAll(files, publish);
}

const runner = new Runner(new URL('{{worker.js}}', import.meta.url));
const reader = new NoticeReader(new URL('{{notice.js}}', import.meta.url));
startApp(load, (page, parent) => start(page, parent, runner, reader, lastFigures(), fileStore));

// A file dropped just outside its box would replace the page, and the work on it.
for (const type of ['dragover', 'drop']) {
  addEventListener(type, (event) => event instanceof DragEvent && event.dataTransfer?.types.includes('Files') && event.preventDefault());
}
