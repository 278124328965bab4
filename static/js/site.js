import init, { start } from '#wasm/site';
import { keepFigures } from './figures.js';
import { startApp } from './shell.js';

startApp(() => init({ module_or_path: new URL(WASM_FILE, import.meta.url) }), (page, parent) => start(page, parent, keepFigures));
