// Reads one notice's file, off the page's thread. The other end is notice-reader.js.
import init, { read } from '#wasm/notice';

/** @param {MessageEvent<Blob>} event */
onmessage = async ({ data: file }) => {
  let failure = 'unloaded';
  try {
    await init({ module_or_path: new URL('{{notice.wasm}}', import.meta.url) });
    failure = 'stopped';
    postMessage({ isReading: true });
    postMessage({ answer: read(new Uint8Array(await file.arrayBuffer())) });
  } catch {
    postMessage({ failure });
  }
};
