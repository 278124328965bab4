// Files that the browser keeps from one visit to the next. They can be too large for local storage.

import { FILES, withStore } from './storage.js';

/** Writes go in the order asked, though each first reads its files. */
let writing = Promise.resolve();

export const fileStore = {
  /**
   * @param {string} name
   * @returns {Promise<File[]>}
   */
  async get(name) {
    /** @type {{ name: string, bytes: ArrayBuffer }[] | undefined} */
    const kept = await withStore(FILES, 'readonly', (store) => store.get(name));
    return (kept ?? []).map((file) => new File([file.bytes], file.name));
  },

  /**
   * The bytes are copied, because a `File` stops working once the original changes. If they cannot be kept,
   * no older ones stay in their place.
   * @param {string} name
   * @param {File[]} files
   */
  put(name, files) {
    const write = async () => {
      const kept = await Promise.all(files.map(async (file) => ({ name: file.name, bytes: await file.arrayBuffer() })));
      await withStore(FILES, 'readwrite', (store) => store.put(kept, name));
    };
    writing = writing.then(write).catch(() => withStore(FILES, 'readwrite', (store) => store.delete(name))).catch(() => {});
  },
};
