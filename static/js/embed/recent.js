// It keeps to ES5, because the oldest browsers run it too.

/**
 * Whether the browser has the newest things that the site and the widget use. Chrome has had them all
 * since 111, Firefox since 113 and Safari since 16.4.
 */
export function isRecent() {
  return (
    typeof WebAssembly === 'object' &&
    typeof CSS !== 'undefined' &&
    CSS.supports('color', 'color-mix(in srgb, red, blue)') &&
    CSS.supports('container-type', 'inline-size') &&
    'adoptedStyleSheets' in document
  );
}
