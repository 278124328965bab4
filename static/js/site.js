import init, { start } from '#wasm/site';
import { startApp } from './shell.js';

startApp(init({ module_or_path: new URL(WASM_FILE, import.meta.url) }), start);
