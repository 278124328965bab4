// Loads another bundle for a page that needs it only now and then.

/**
 * A function that loads a script's bundle once. A load that fails is forgotten, so that it can be tried again.
 * @template T
 * @param {string} file The script, which exports `load`.
 * @returns {() => Promise<T>}
 */
export function borrowed(file) {
  /** @type {Promise<T> | undefined} */
  let loading;
  return () => {
    loading ??= import(new URL(file, import.meta.url).href).then(({ load }) => load());
    loading.catch(() => (loading = undefined));
    return loading;
  };
}
