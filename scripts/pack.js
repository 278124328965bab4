// Packs the two npm packages, in target/npm: dist/embed as gas-tariff, and gas-tariff-site.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

const folder = 'target/npm/package';
const version = /^version = "(.+)"$/m.exec(readFileSync('Cargo.toml', 'utf8'))?.[1];
rmSync('target/npm', { recursive: true, force: true });
cpSync('dist/embed', folder, { recursive: true });
cpSync('LICENSE', `${folder}/LICENSE`);
cpSync('docs/embed/javascript.md', `${folder}/README.md`);
writeFileSync(`${folder}/package.json`, JSON.stringify({ ...JSON.parse(readFileSync('npm/manifest.json', 'utf8')), version }, null, 2));
execFileSync('npm', ['pack', '--silent', '--pack-destination', 'target/npm', `./${folder}`, './target/gas-tariff-site'], { stdio: 'inherit' });
