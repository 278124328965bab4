// Starts a site's folder. It adds whatever is missing, and changes nothing that is there.
import { cpSync, existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { PACKAGE } from './generate.js';
import { Failure, tell } from './terminal.js';

/** The workflow builds with this copy of the package, so that it needs no registry. */
const COPY = '.github/gas-tariff-site';

/**
 * @param {string} directory
 * @param {boolean} forGitHubPages
 */
export function init(directory, forGitHubPages) {
  const parts = [['site.toml', 'templates/site.toml']];
  if (forGitHubPages) parts.push(['.github/workflows/pages.yml', 'templates/pages.yml'], [COPY, '.']);
  const missing = parts.filter(([name]) => !existsSync(path.join(directory, name)));
  if (missing.length === 0) {
    const fix = forGitHubPages ? `To update the generator that the workflow uses, delete ${COPY} first.` : 'Edit it, or name a new folder.';
    throw new Failure(`${path.join(directory, parts[parts.length - 1][0])} is already there. ${fix}`);
  }
  mkdirSync(path.join(directory, 'rates'), { recursive: true });
  for (const [name, source] of missing) {
    cpSync(path.join(PACKAGE, source), path.join(directory, name), { recursive: true });
    tell(`Wrote ${path.join(directory, name)}`);
  }
  tell(`Put your tariff files in ${path.join(directory, 'rates')}. To see the site, or to make a file from a notice, run: gas-tariff-site serve ${directory}`);
}
