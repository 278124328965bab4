// Reads users' files, off the page's thread. The other end is runner.js.
import init, { FileWorker } from '#wasm/worker';

const ready = init({ module_or_path: new URL('{{worker.wasm}}', import.meta.url) }).then(() => new FileWorker());

/** @param {MessageEvent<{ command: unknown, files: Blob[] } | { download: unknown }>} event */
onmessage = async ({ data }) => {
  try {
    const worker = await ready;
    if ('download' in data) {
      const type = data.download === 'Workbook' ? 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet' : 'text/csv';
      postMessage({ answer: new Blob(worker.download(data.download), { type }) });
      return;
    }
    const answer = worker.answer(data.command, {
      size: (file) => data.files[file].size,
      read: (file, start, end) => new Uint8Array(new FileReaderSync().readAsArrayBuffer(data.files[file].slice(start, end))),
      progress: (percent) => postMessage({ percent }),
    });
    postMessage({ answer });
  } catch (error) {
    postMessage({ failed: String(error) });
  }
};
