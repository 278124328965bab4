import init, { publish, start, tariffJson } from '#wasm/tools';
import { lastFigures } from './figures.js';
import { fileStore } from './file-store.js';
import { NoticeReader } from './notice-reader.js';
import { fetchPublished, publishAll } from './published.js';
import { Runner } from './runner.js';
import { startApp } from './shell.js';

async function load() {
  const wasm = init({ module_or_path: new URL(WASM_FILE, import.meta.url) });
  const [files] = await Promise.all([fetchPublished((bytes) => wasm.then(() => tariffJson(bytes))), wasm]);
  publishAll(files, publish);
}

const runner = new Runner(new URL(WORKER_FILE, import.meta.url));
const reader = new NoticeReader(new URL(NOTICE_FILE, import.meta.url));
startApp(load, (page, parent) => start(page, parent, runner, reader, lastFigures(), fileStore));

// A file dropped just outside its box would replace the page, and the work on it.
for (const type of ['dragover', 'drop']) {
  addEventListener(type, (event) => event instanceof DragEvent && event.dataTransfer?.types.includes('Files') && event.preventDefault());
}
