// Every view of the site, and how to bring it to its fullest state.
import { readFileSync } from 'node:fs';
import { csvFile, data, fill, press } from './support.js';

const DEMAND = '#from=2014-07-01&to=2014-07-31&mdq=200&mhq=15&zone=DZ01&tariff=demand&network=allgas';
const waitFor = (selector) => (page) => page.locator(selector).first().waitFor();

async function upload(page, slot, file) {
  await page.setInputFiles(`#${slot}-file`, data(file));
  await page.locator('.rows tbody tr').first().waitFor();
}

async function tryExamples(page) {
  await waitFor('.question')(page);
  for (const button of await page.getByRole('button', { name: 'Try an example' }).all()) await button.click();
}

export const VIEWS = {
  'property-form': ['', (page) => fill(page, { place: '4114' }).then(() => press(page, 'Show the charges'))],
  elsewhere: ['', (page) => fill(page, { place: '3000' })],
  example: ['', (page) => press(page, 'See an example').then(() => waitFor('.amount')(page))],
  zones: [DEMAND.replace('&zone=DZ01', ''), waitFor('.zones')],
  demand: [DEMAND, waitFor('.amount')],
  errors: ['#from=x&to=2011-07-31&previous_index=1&tariff=volume&network=allgas', waitFor('.no-total')],
  uncovered: ['#from=2026-07-01&to=2026-07-31&gj=1&tariff=volume&network=allgas', waitFor('.no-total')],
  compare: [`compare.html${DEMAND}`, waitFor('.chart')],
  classes: [`compare.html#view=classes&${DEMAND.slice(1)}`, waitFor('.chart')],
  rates: ['tariffs/index.html', waitFor('table')],
  distributor: ['tariffs/allgas-energy.html', waitFor('table')],
  schedule: ['tariffs/allgas-2014-15.html', waitFor('table')],
  fees: ['fees.html', waitFor('table')],
  glossary: ['glossary.html', waitFor('dl')],
  invitation: ['price.html', waitFor('.empty-state')],
  price: ['price.html', (page) => upload(page, 'usage', 'files/bad-rows.csv')],
  working: ['price.html', (page) => upload(page, 'usage', 'files/clean.csv').then(() => page.getByText('Bakery', { exact: true }).click()).then(() => waitFor('dialog .amount')(page))],
  impact: ['impact.html', (page) => press(page, 'Try a sample file').then(() => waitFor('.chart')(page))],
  forecast: ['forecast.html', (page) => press(page, 'Try a sample file').then(() => waitFor('.chart')(page))],
  audit: ['audit.html', (page) => fill(page, { network: 'allgas' }).then(() => upload(page, 'invoice', 'files/market-invoice.csv'))],
  disputes: ['disputes.html', (page) => page.setInputFiles('#register-file', data('stored/register-1.json')).then(() => waitFor('.overcharges li')(page))],
  capacity: ['capacity.html', (page) => page.getByText('Try a sample year').click().then(() => waitFor('.chart')(page))],
  editor: ['schedules.html', (page) => page.setInputFiles('#import', data('schedules/every-structure.toml')).then(() => page.getByRole('button', { name: 'Edit' }).click())],
  structure: ['schedules.html', (page) => page.setInputFiles('#import', data('schedules/atco-2026.toml')).then(() => page.getByRole('button', { name: 'Edit' }).click()).then(() => page.check('#draft-structure'))],
  'review-network': ['schedules.html', (page) => page.setInputFiles('#notice-file', data('notices/letter.txt')).then(() => waitFor('#notice-network')(page))],
  'review-dialog': ['schedules.html', (page) => VIEWS.review[1](page).then(() => page.click('#spot-2A')).then(() => waitFor('#say-zone')(page))],
  'review-amount': ['schedules.html', (page) => VIEWS.review[1](page).then(() => page.click('#spot-1A1')).then(() => waitFor('.rate-buttons')(page))],
  review: ['schedules.html', (page) => page.setInputFiles('#notice-file', csvFile(readFileSync(data('notices/letter.txt'), 'utf8').replace('$0.3200', '$0,3200'), 'notice.txt')).then(() => press(page, 'Allgas Energy in Queensland')).then(() => waitFor('.notice-question')(page))],
  changes: ['changes.html', waitFor('.diff')],
  vary: ['vary.html', waitFor('#changes table')],
  shares: [DEMAND, (page) => page.locator('summary', { hasText: 'Where your network charge goes' }).click().then(() => waitFor('#shares .chart')(page))],
  revenue: ['revenue.html', (page) => fill(page, { opex: '10', 'debt-share': '50' })],
  terms: ['terms.html', tryExamples],
  arrangements: ['arrangements/index.html', waitFor('.card')],
  arrangement: ['arrangements/allgas-2011-16.html', tryExamples],
  check: ['check.html', waitFor('.result .sample')],
  checked: ['check.html#from=2026-07-01&to=2026-10-08&mj=10000&gst=excluded&daily=100&blocks=2&per=day&size1=60&rate1=5&rate2=2&change=yes&new_from=2026-08-01&new_daily=110&new_size1=60&new_rate1=6&new_rate2=3&discounts=1&discount1=10&off1=usage&concession=20&total=555&postcode=4000&v=1', waitFor('.shares')],
  plans: ['plans.html#postcode=3000&usage_mode=bills&from1=2026-07-01&to1=2026-08-30&mj1=12000&total1=600&v=1', waitFor('.plans')],
  retail: ['retailers.html', (page) => fill(page, { mode: 'retail', heading: 'Our gas', 'cta-url': '/join', 'network-share': true }).then(() => waitFor('#preview .share')(page))],
  widget: ['retailers.html', waitFor('.amount')],
};
