import init, { start } from '#wasm/tools';
import { lastFigures } from './figures.js';
import { Runner } from './runner.js';
import { startApp } from './shell.js';

const runner = new Runner(new URL(WORKER_FILE, import.meta.url));
startApp(() => init({ module_or_path: new URL(WASM_FILE, import.meta.url) }), (page, parent) => start(page, parent, runner, lastFigures()));

// A file dropped just outside its box would replace the page, and the work on it.
for (const type of ['dragover', 'drop']) {
  addEventListener(type, (event) => event instanceof DragEvent && event.dataTransfer?.types.includes('Files') && event.preventDefault());
}
