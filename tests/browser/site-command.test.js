// What gas-tariff-site does to a host's files.
import assert from 'node:assert/strict';
import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { get } from 'node:http';
import { test } from 'node:test';
import { command, contents, edit, example, install, preview, shell, write } from './site-package.js';

install();
const RATES = 'site/rates/example-gas-2026-27.toml';
const build = (folder, out = 'public') => command(folder, 'build', 'site', '-o', out);

/** The example, once it has been built. */
function built() {
  const folder = example();
  assert.equal(build(folder).status, 0);
  return folder;
}

/** The build exits with 2, says this, and changes nothing. */
function isRefused(folder, message, out) {
  const before = contents(folder);
  const { status, said } = build(folder, out);
  assert.match(said, message);
  assert.equal(status, 2);
  assert.deepEqual(contents(folder), before);
}

test('init writes settings that build as they are and with every example turned on, and overwrites nothing', () => {
  const folder = example();
  rmSync(`${folder}/site/site.toml`);
  assert.equal(command(folder, 'init', 'new/site').status, 0);
  assert.deepEqual(readdirSync(`${folder}/new/site`, { recursive: true }), ['rates', 'site.toml']);
  assert.equal(command(`${folder}/new/site`, 'build').status, 0);
  assert.ok(existsSync(`${folder}/new/site/public/audit.html`));

  write(`${folder}/site/site.toml`, readFileSync(`${folder}/new/site/site.toml`, 'utf8').replace(/^# (?=\w+ = )/gm, ''));
  cpSync('static/icons/icon-192.png', `${folder}/site/icon.png`);
  const before = contents(`${folder}/site`);
  assert.equal(command(folder, 'init', 'site').status, 2);
  assert.deepEqual(contents(`${folder}/site`), before);
  assert.doesNotMatch(build(folder).said, /site\.toml/);
});

test("the Pages workflow's command builds the site with only Node", () => {
  const site = `${example()}/site`;
  assert.equal(command(site, 'init', '--github-pages').status, 0);
  const [, line] = /run: (node .*)/.exec(readFileSync(`${site}/.github/workflows/pages.yml`, 'utf8'));
  shell(`RUNNER_TEMP=.. SITE_URL=https://example.org/gas/; ${line.replace('/site"', '/pages"')}`, site);
  assert.match(readFileSync(`${site}/../pages/sitemap.xml`, 'utf8'), /https:\/\/example\.org\/gas\/fees\.html/);
});

test('an error leaves the last good site, and so does a write that fails', () => {
  const folder = built();
  edit(`${folder}/${RATES}`, '"0.3500"', '"\u001b[2J35c"');
  isRefused(folder, /^error: site\/rates\/example-gas-2026-27\.toml: line \d+: .*Supply charge[^]*public has not changed/);
  assert.ok(!build(folder).said.includes('\u001b'));
  isRefused(folder, /was not built/, 'new/folder');
  assert.ok(!existsSync(`${folder}/new`));

  cpSync('examples/example-gas', `${folder}/site`, { recursive: true });
  edit(`${folder}/site/site.toml`, '"help"', '"developers"');
  write(`${folder}/public/embed`, 'A file where a folder must go');
  isRefused(folder, /public\/embed: a file is in the way/);
  for (const out of ['site', 'site/rates/out']) isRefused(folder, /holds the files that the site is built from/, out);
});

test('a build removes what it no longer makes, keeps what it did not write, and is the same each time', () => {
  const folder = example();
  edit(`${folder}/site/site.toml`, '"help"', '"help", "retail", "developers"');
  build(folder);
  const own = { CNAME: 'example.com', 'plans/index.json': '{"gas_tariff_plan_index":1,"areas":["33"]}' };
  for (const [name, text] of Object.entries(own)) write(`${folder}/public/${name}`, text);
  edit(`${folder}/site/site.toml`, ', "developers"', '');
  for (const out of ['public', 'fresh']) assert.equal(build(folder, out).status, 0);
  assert.deepEqual(contents(`${folder}/public`), new Map([...contents(`${folder}/fresh`), ...Object.entries(own).map(([name, text]) => [name, Buffer.from(text)])]));
  assert.ok(!existsSync(`${folder}/public/embed`));

  write(`${folder}/www/index.html`, 'Our home page');
  isRefused(folder, /www\/index\.html: gas-tariff-site did not write it/, 'www');
});

test('the list of a build in format 1 is read, and no other is trusted', () => {
  const folder = example();
  write(`${folder}/public/audit.html`, 'From an earlier build');
  cpSync('tests/data/stored/built-files-1.json', `${folder}/public/.gas-tariff-site.json`);
  assert.equal(build(folder).status, 0);
  assert.ok(!existsSync(`${folder}/public/audit.html`));
  edit(`${folder}/public/.gas-tariff-site.json`, '"fees.html"', '"../site/site.toml"');
  isRefused(folder, /it is damaged/);
});

test('a build does not drop rates that were put straight into the site', () => {
  const folder = built();
  write(`${folder}/public/rates/next.toml`, readFileSync(`${folder}/${RATES}`, 'utf8').replace('2027-06', '2028-06').replace('2026-07', '2027-07'));
  appendFileSync(`${folder}/public/rates/index.txt`, `next.toml\r\n../../${RATES}\r\n`);
  isRefused(folder, /public\/rates\/next\.toml: it was added or changed by hand/);
  cpSync(`${folder}/public/rates/next.toml`, `${folder}/site/rates/next.toml`);
  assert.equal(build(folder).status, 0);
  for (const file of ['public/tariffs/example-gas-2027-28.html', RATES]) assert.ok(existsSync(`${folder}/${file}`), file);
});

test('a preview has the importer before there are rates, follows each change, and answers only to its own name', async (t) => {
  const folder = example();
  renameSync(`${folder}/site/rates`, `${folder}/later`);
  const url = await preview(t, 'gas-tariff-site serve site', folder);
  const text = async (path) => (await fetch(url + path)).text();
  assert.match(await text(''), /there are no rates for 'example-gas'.*Add a year's rates/);
  renameSync(`${folder}/later`, `${folder}/site/rates`);
  assert.match(await text('fees.html'), /\$13\.81/);
  edit(`${folder}/${RATES}`, '"12.55"', '"<b>"');
  assert.match(await text('fees.html'), /last version that could be built.*'&lt;b>' is not a number.*\$13\.81/);
  edit(`${folder}/${RATES}`, '"<b>"', '"20"');
  assert.match(await text('fees.html'), /^(?!.*last version).*\$22\.00/);
  for (const path of ['sw.js', 'site.toml', '%', '..%2fsite.toml']) assert.equal((await fetch(url + path)).status, 404);
  assert.equal(await new Promise((resolve) => get(url, { headers: { host: 'example.com' } }, (response) => resolve(response.resume().statusCode))), 403);
});

test('a wrong command says how to get help', () => {
  const folder = example();
  for (const args of [[], ['make'], ['build', 'site', 'public'], ['build', 'site', '--port', '1'], ['build', '--fast'], ['build', 'elsewhere'], ['serve', 'site', '--port', 'x']]) {
    const { status, said } = command(folder, ...args);
    assert.equal(status, 2);
    assert.match(said, /^error: [^]*(--help|gas-tariff-site init|Use a number)/);
  }
});
