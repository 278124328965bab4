import js from '@eslint/js';
import globals from 'globals';

const built = Object.fromEntries(['WASM_FILE', 'WIDGET_CSS', 'REQUEST_FIELDS', 'SITE_SETUP', 'OFFLINE_SETUP'].map((name) => [name, 'readonly']));

export default [
  { ignores: ['dist', 'target', '.fuzz'] },
  js.configs.recommended,
  { files: ['static/js/**/*.js'], languageOptions: { globals: { ...globals.browser, ...built } } },
  { files: ['static/js/workers/*.js'], languageOptions: { globals: globals.worker } },
  // Tests and benchmarks hold functions that run in the page.
  { files: ['scripts/**/*.js', 'npm/site/*.js', 'bench/**/*.js', 'tests/**/*.js'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
