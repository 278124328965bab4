import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { csvFile, data, download, eventually, fill, headline, open, press, says, site, stored, tab, visit } from './support.js';

const PAGE = `${site}schedules.html`;
const ATCO = data('schedules/atco-2026.toml');
const rate = (page, expected) => eventually(() => page.inputValue('#draft-rate-0-0-0'), expected);
const save = (page) => page.getByRole('button', { name: 'Save', exact: true }).click();
const exported = async (page) => JSON.parse(await download(page, 'Export JSON'));

async function withAtco(t) {
  const page = await open(t, PAGE);
  page.on('dialog', (dialog) => dialog.accept());
  await page.setInputFiles('#import', ATCO);
  await says(page.locator('.saved'), /ATCO 2026/);
  return page;
}

test('typed rates survive a reload, another page, another draft and a closed tab', async (t) => {
  const page = await withAtco(t);
  await press(page, 'Enter new rates');
  await fill(page, { 'draft-rate-0-0-0': '0.9' });
  await page.reload();
  await rate(page, '0.9');
  await visit(page, 'Glossary');
  await page.goBack();
  await rate(page, '0.9');
  await press(page, 'Edit');
  await rate(page, '357.85');
  await says(page.locator('.unsaved'), /^Draft, not used until you save it: allgas from 1 July 2026\..* Continue Discard$/);

  const later = await tab(page, PAGE);
  await page.close();
  await press(later, 'Continue');
  await rate(later, '0.9');
});

test('two tabs on one draft keep in step, and a save in one closes it in the other', async (t) => {
  const first = await withAtco(t);
  await press(first, 'Edit');
  await fill(first, { 'draft-rate-0-0-0': '400' });
  const second = await tab(first, PAGE);
  await press(second, 'Continue');
  await fill(second, { 'draft-rate-0-1-0': '9.5' });
  await eventually(() => first.inputValue('#draft-rate-0-1-0'), '9.5');
  await save(first);
  await says(second.locator('.news'), /saved or discarded in another tab/);
  assert.deepEqual(Object.keys(await stored(first)), ['gas-tariff:schedule:atco:2026-01-01']);
  assert.deepEqual((await exported(second)).tariffs[0].charges.map((charge) => charge.rate ?? charge.blocks[0].rate), ['400', '9.5']);
});

test('Vary follows an edit in another tab, and replaces its own estimate after a reload', async (t) => {
  const page = await withAtco(t);
  const vary = await tab(page, `${site}vary.html`);
  vary.on('dialog', (dialog) => dialog.accept());
  await says(vary.locator('#proposal option'), 'The varied schedule above');
  await fill(vary, { 'vary-from': 'ATCO 2026 (your own)' });
  await fill(vary, { cpi: '10' });
  await press(page, 'Edit');
  await fill(page, { 'draft-rate-0-0-0': '400.00' });
  await save(page);
  await says(vary.locator('#changes'), /400\.00 440\.00/);
  await press(vary, 'Save as my schedule');
  await vary.reload();
  await fill(vary, { cpi: '20' });
  await press(vary, 'Save as my schedule');
  await says(vary.locator('.news'), /^Saved/);
  assert.match((await stored(vary))['gas-tariff:schedule:atco:2027-01-01'], /"480\.00"/);
});

test("a bad second file of reads clears the first file's result", async (t) => {
  const page = await open(t, `${site}vary.html`);
  await page.setInputFiles('#sold-file', data('files/clean.csv'));
  await says(page.locator('#controls'), /Rebalancing: volume/);
  await page.setInputFiles('#sold-file', csvFile('nothing,here\n1,2'));
  await says(page.locator('#controls'), /No quantities were entered/);
});

test('Vary names a calendar year as one, and refuses index numbers that are far apart', async (t) => {
  const page = await open(t, `${site}vary.html`);
  await fill(page, { 'vary-from': 'ATCO 2026', cpi: '1032/100' });
  await says(page.locator('label[for=cpi]'), 'CPI for 2027');
  await says(page.locator('#cpi-error'), /a rise of more than 100%/);
});

test('an overlap with a saved schedule is fixed by deleting that schedule or taking its days', async (t) => {
  for (const button of ['Delete', 'Replace your own ATCO 2026']) {
    const page = await withAtco(t);
    await fill(page, { 'start-from': 'ATCO 2026 (your own)' });
    await press(page, 'Enter new rates');
    await fill(page, { 'draft-from': '1/7/2026', 'draft-rate-0-0-0': '400', 'draft-rate-0-1-0': '9', 'draft-rate-0-1-1': '5' });
    await says(page.locator('.overlap'), /Your own ATCO 2026 also covers.*kept only for 1 January 2026 to 30 June 2026/);
    await press(page, button);
    await save(page);
    await eventually(async () => Object.keys(await stored(page)).sort(), [...(button === 'Delete' ? [] : ['gas-tariff:schedule:atco:2026-01-01']), 'gas-tariff:schedule:atco:2026-07-01']);
  }
});

test("old rates that fill blanks are an estimate, and an estimate's working is removed when its status changes to published", async (t) => {
  const page = await open(t, PAGE);
  await press(page, 'Enter new rates');
  await press(page, 'Fill blanks with the old rates');
  let file = await exported(page);
  assert.deepEqual([file.status, file.notes], ['estimated', ['Some of these rates are copied unchanged from Allgas 2014-15.']]);

  await fill(page, { 'start-from': 'Allgas 2011-12' });
  await press(page, 'Try sample rates');
  await says(page.locator('.extras'), /gas rates include a carbon pass-through/);
  await fill(page, { 'draft-status': 'published' });
  await says(page.locator('.extras'), '');
  file = await exported(page);
  assert.deepEqual([file.notes, file.pass_throughs, file.source.derivation], [undefined, undefined, undefined]);
});

test('an ambiguous network name offers a choice, and a renamed service shows its new name', async (t) => {
  const page = await open(t, PAGE);
  await fill(page, { 'start-from': 'Envestra 2011-12' });
  await press(page, 'Enter new rates');
  await press(page, 'Fill blanks with the old rates');
  await fill(page, { 'draft-network': 'Australian Gas Networks' });
  await says(page.locator('.checked'), /networks in several places/);
  await press(page, 'in South Australia');
  assert.equal((await exported(page)).network_name, 'Australian Gas Networks (South Australia)');

  await fill(page, { 'draft-network': 'envestra', 'draft-structure': true });
  await fill(page, { 'draft-service-name-0': 'Check read', 'draft-service-1': '' });
  await press(page, 'Save and price a bill');
  await headline(page, /Estimate/);
  await page.getByText('Add extra services').click();
  await says(page.locator('label[for^=services-]'), 'Check read Reconnection');
});

test('one file backs up all that the browser holds, and restoring it replaces nothing', async (t) => {
  const page = await withAtco(t);
  await says(page.locator('.backup'), /Safari does so after seven days/);
  await press(page, 'Enter new rates');
  await fill(page, { 'draft-rate-0-0-0': '0.9' });
  await page.evaluate(() => localStorage.setItem('gas-tariff:schedule:later:2030-07-01', '{"format": 2}'));
  await says(page.locator('.unsaved'), /allgas/);
  const backup = csvFile(await download(page, 'Download a backup'), 'backup.json');

  const fresh = await open(t, PAGE);
  await fresh.setInputFiles('#restore', backup);
  await says(fresh.locator('.backup .news'), 'Restored 3 items.');
  assert.deepEqual(await stored(fresh), await stored(page));
  await press(fresh, 'Edit');
  await fill(fresh, { 'draft-rate-0-0-0': '400' });
  await save(fresh);
  await fresh.setInputFiles('#restore', backup);
  await says(fresh.locator('.backup .news'), /Already saved: 2\..*restored as a draft: 1\./);
  assert.match((await stored(fresh))['gas-tariff:schedule:atco:2026-01-01'], /"400"/);
  await fresh.setInputFiles('#restore', ATCO);
  await says(fresh.locator('.backup .warnings'), /not a complete backup/);
});

test('a backup of format 1 opens, with its schedule and its draft', async (t) => {
  const page = await open(t, PAGE);
  await page.setInputFiles('#restore', csvFile(readFileSync(data('stored/backup-1.json')), 'backup.json'));
  await says(page.locator('.saved'), /ATCO 2026: your own/);
  await press(page, 'Continue');
  await says(page.locator('.doubts'), /decimal point is damaged/);
  await rate(page, '0.7500');
});
