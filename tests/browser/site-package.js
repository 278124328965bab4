// The package gas-tariff-site, installed from its tarball outside the checkout.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after } from 'node:test';

export const home = mkdtempSync(path.join(tmpdir(), 'gas-tariff-site-'));
after(() => rmSync(home, { recursive: true, force: true }));
const tarball = readdirSync('target/npm').find((name) => /^gas-tariff-site-.*\.tgz$/.test(name));
cpSync(`target/npm/${tarball}`, path.join(home, tarball));

/** Global packages go to a folder of the test's. Nothing but Node and the system's own programs is on the path. */
const env = { ...process.env, npm_config_prefix: `${home}/global`, npm_config_offline: 'true', PATH: [`${home}/global/bin`, path.dirname(process.execPath), '/usr/bin', '/bin'].join(':') };
export const shell = (line, cwd = home) => execFileSync('sh', ['-c', line], { cwd, env, encoding: 'utf8', stdio: 'pipe' });
export const install = () => shell(`npm install --global ./${tarball}`);

export function command(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync('gas-tariff-site', args, { cwd, env, encoding: 'utf8' });
  return { status, said: stdout + stderr };
}

/** A new folder with the example site in `site/`. */
export function example() {
  const folder = mkdtempSync(path.join(home, 'host-'));
  cpSync('examples/example-gas', `${folder}/site`, { recursive: true });
  return folder;
}

export function write(file, text) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}

export const edit = (file, from, to) => write(file, readFileSync(file, 'utf8').replace(from, to));

/** Every file under a folder, with its bytes. */
export function contents(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(`${folder}/${name}`).isFile());
  return new Map(names.sort().map((name) => [name, readFileSync(`${folder}/${name}`)]));
}

/** Runs a command that serves, on a port that the system chooses, and returns its address. */
export function preview(t, line, cwd = home) {
  const server = spawn('sh', ['-c', `exec ${line} --port 0`], { cwd, env, stdio: ['ignore', 'pipe', 'ignore'] });
  t.after(() => server.kill());
  return new Promise((resolve, reject) => {
    server.on('exit', () => reject(new Error('The preview did not start.')));
    server.stdout.on('data', (text) => resolve(/http:\S+/.exec(text)?.[0]));
  });
}
