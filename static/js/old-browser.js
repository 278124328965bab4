// Shows a message in a browser that is too old for the site. It is built as ES5, so that any browser can run it.
import { isRecent } from './embed/recent.js';

if (!isRecent()) {
  var message = document.getElementById('old-browser');
  var app = document.getElementById('app');
  if (message) message.removeAttribute('hidden');
  if (app) app.setAttribute('hidden', '');
}
