// Serves the folder that it is given on PORT, or 8080, or any free port if that one is taken.
import { fileReply, listen } from './static-server.js';

const reply = (/** @type {string} */ pathname) => fileReply(process.argv[2], pathname);
const { origin } = await listen(reply, Number(process.env.PORT ?? 8080)).catch(() => listen(reply));
console.log(`Serving the site at ${origin}/ (Ctrl-C stops it)`);
