// Reads users' files, off the page's thread. The other end is runner.js.
import init, { Desk } from '#wasm/worker';

const ready = init({ module_or_path: new URL(WASM_FILE, import.meta.url) }).then(() => Desk.empty());

/** @param {MessageEvent<{ command: string, files: Blob[] } | { disputes: boolean }>} event */
onmessage = async ({ data }) => {
  try {
    const desk = await ready;
    if ('disputes' in data) {
      postMessage({ answer: new Blob(desk.download(data.disputes), { type: 'text/csv' }) });
      return;
    }
    const sizes = Float64Array.from(data.files, (file) => file.size);
    const answer = desk.answer(data.command, sizes, {
      read: (file, start, end) => new Uint8Array(new FileReaderSync().readAsArrayBuffer(data.files[file].slice(start, end))),
      progress: (percent) => postMessage({ percent }),
    });
    postMessage({ answer });
  } catch (error) {
    postMessage({ failed: String(error) });
  }
};
