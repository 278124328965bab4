// Just enough of a WebDriver client to drive the browsers that Playwright needs its own builds of.
import { spawn } from 'node:child_process';
import { listen } from '../../scripts/static-server.js';

/** How each driver is started, and what it is asked for. scripts/setup.sh installs them. */
const DRIVERS = {
  Firefox: {
    command: (port) => ['geckodriver', '--port', port, '--websocket-port', '0'],
    capabilities: { 'moz:firefoxOptions': { binary: process.env.FIREFOX, args: ['-headless'] } },
  },
  WebKit: {
    command: (port) => ['xvfb-run', '--auto-servernum', 'WebKitWebDriver', `--port=${port}`],
    capabilities: {},
  },
};

export const BROWSERS = Object.keys(DRIVERS);

async function freePort() {
  const server = await listen(() => {});
  server.close();
  return new URL(server.origin).port;
}

/** A browser that lasts as long as the test. */
export async function drive(t, name) {
  const port = await freePort();
  const [command, ...args] = DRIVERS[name].command(port);
  const driver = spawn(command, args, { detached: true, stdio: 'ignore' });
  const call = async (method, path, body) => {
    const { value } = await (await fetch(`http://127.0.0.1:${port}${path}`, { method, headers: { 'content-type': 'application/json' }, body: body && JSON.stringify(body) })).json();
    if (value?.error) throw new Error(`${name}, ${path}: ${value.error}. ${value.message}`);
    return value;
  };
  let session;
  t.after(async () => {
    if (session) await call('DELETE', session).catch(() => {});
    process.kill(-driver.pid);
  });
  for (let tries = 0; tries < 300 && !(await call('GET', '/status').catch(() => {})); tries++) await new Promise((resolve) => setTimeout(resolve, 100));
  const capabilities = { alwaysMatch: { ...DRIVERS[name].capabilities, timeouts: { implicit: 20_000 } } };
  session = `/session/${(await call('POST', '/session', { capabilities })).sessionId}`;

  const element = async (value) => `${session}/element/${Object.values(await call('POST', `${session}/element`, { using: 'css selector', value }))[0]}`;
  return {
    goto: (url) => call('POST', `${session}/url`, { url }),
    click: async (selector) => call('POST', `${await element(selector)}/click`, {}),
    type: async (selector, text) => call('POST', `${await element(selector)}/value`, { text }),
    evaluate: (script, ...args) => call('POST', `${session}/execute/sync`, { script: `return (${script})(...arguments)`, args }),
    screenshot: () => call('GET', `${session}/screenshot`),
  };
}
