import { testEnv } from '@meterline/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  button,
  effect,
  launchChromium,
  openSignedIn,
  reads,
  review,
  rowsOf,
  saved,
  stat,
  violations,
} from './console-browser.ts';
import { Stack, count } from './support/index.ts';

const TOKEN = 'admin-token-0123456789';
const ACCOUNTS = { payer: 100, credited: 200, repriced: 300, mover: 400 };

let stack, browser, origin;

beforeAll(async () => {
  stack = await Stack.open(testEnv(), 1);
  const api = stack.start(['api'], { METERLINE_ADMIN_TOKENS: `ada@${TOKEN}` });
  stack.startWorkers();
  await stack.apply({
    timeZone: 'UTC',
    skus: { calls: { measure: 'sum', price: '1', dimensions: ['project'] }, mail: { measure: 'sum', price: '2' } },
    plans: { pro: { fee: '31' } },
    accountDefaults: { dueDays: 5 },
    accounts: { mover: { alerts: { budget: { spend: '5' } } } },
  });
  const used = Object.entries(ACCOUNTS).flatMap(([account, quantity]) => [
    count(account, '2026-02-10T10:00:00Z', { quantity }),
    count(account, '2026-03-05T10:00:00Z', { quantity: 10, dimensions: { project: 'lab' } }),
  ]);
  await stack.send([...used, count('payer', '2026-03-05T10:00:00Z', { sku: 'mail', quantity: 3 })]);
  await stack.tick('2026-03-11T00:00:00Z');
  await stack.settle();
  [browser, origin] = await Promise.all([launchChromium(), api.url()]);
}, 600_000);

afterAll(() => Promise.all([browser?.close(), stack?.close()]), 60_000);

const open = (path, options) => openSignedIn({ browser, origin, token: TOKEN }, path, options);

async function confirm(page, path) {
  await page.getByRole('dialog').locator('.primary').dblclick();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  // A manual clock carries money and edits out at its next tick.
  await stack.tick('2026-03-11T00:00:00Z');
  await stack.settle();
  if (path) await page.goto(`/#/${path}`);
}

const get = async (path) =>
  (await fetch(`${origin}/api/v1/${path}`, { headers: { authorization: `Bearer ${TOKEN}` } })).json();

test('finance sees what was billed and who has not paid', async () => {
  const { page, faults } = await open('');
  await reads(stat(page, 'Billed for Feb 2026'), '$1,000.00');
  await reads(stat(page, 'This period so far'), '$46.00');
  await reads(stat(page, 'Overdue'), '$1,000.00');
  await reads(rowsOf(page, 'By SKU'), 'calls $1,000.00');
  await page.locator('.stats > div', { hasText: 'Overdue' }).getByRole('link').click();
  const names = rowsOf(page, 'Invoices').locator('td:first-child > a');
  await reads(names, 'mover', 'repriced', 'credited', 'payer');
  await page.getByRole('link', { name: 'Account', exact: true }).click();
  await reads(names, 'credited', 'mover', 'payer', 'repriced');
  await page.getByRole('searchbox').fill('pay');
  await reads(names, 'payer');
  expect((await saved(page, 'Download CSV')).trim().split('\n').slice(1)).toEqual([
    expect.stringContaining('INV-payer-000001'),
  ]);
  expect(await saved(page, 'PDF of INV-payer-000001')).toMatch(/^%PDF-/);
  expect(faults).toEqual([]);
});

test('a payment shows its effect first, and a double click records it once', async () => {
  const { page, faults } = await open('accounts/payer/invoices/1', { viewport: { width: 390, height: 800 } });
  await review(page, 'Record a payment', { Amount: '60' });
  await reads(effect(page).locator('p'), 'From $100.00 owed to $40.00 owed.');
  expect(await violations(page)).toEqual([]);
  expect((await get('accounts/payer/payments')).payments).toEqual([]);
  await confirm(page);
  await reads(stat(page, 'Left to pay'), '$40.00');
  expect((await get('accounts/payer/payments')).payments).toHaveLength(1);

  await page.goto('/#/accounts/payer/timeline');
  await review(page, 'Record a refund', { Amount: '10' });
  await confirm(page);
  await review(page, 'Add a charge', { Amount: '25', Description: '<b>Setup</b>' });
  await reads(effect(page).locator('p'), '+$25.00 on the next invoice, tax included.');
  await confirm(page);
  await reads(page.locator('.timeline li', { hasText: 'Charge' }), expect.stringMatching(/\$25\.00 .* <b>Setup<\/b>$/));
  await reads(page.locator('.timeline li', { hasText: 'Refund' }).locator('.number'), '$10.00');
  expect(faults).toEqual([]);
});

test('an invoice is credited by keyboard, too much is refused, and the rest is written off', async () => {
  const { page } = await open('accounts/credited/invoices/1');
  await button(page, 'Credit').press('Enter');
  await page.locator('dialog input:focus').waitFor();
  await page.keyboard.type('250');
  await page.keyboard.press('Tab');
  await page.keyboard.type('Outage\n');
  await reads(page.getByRole('alert').locator('strong'), 'Not done:');
  await page.getByLabel('Amount').fill('50');
  await page.keyboard.press('Enter');
  await reads(effect(page).locator('p'), 'From $200.00 owed to $150.00 owed.');
  await confirm(page);
  await reads(stat(page, 'Credited'), '$50.00');
  await review(page, 'Write off', { Reason: 'Insolvent' });
  await confirm(page, 'accounts/credited/invoices');
  await reads(rowsOf(page, 'Credit notes').locator('.number'), '$150.00', '$50.00');
});

test("a price edit shows its price, and does not overwrite someone else's", async () => {
  const { page } = await open('accounts/repriced/prices');
  await review(page, 'Edit calls', { 'Price\\s*$': '0.5', 'Applies to': 'Past usage too' });
  await reads(rowsOf(page, 'Change in money'), 'repriced −$150.00 −$5.00');
  const other = await fetch(`${origin}/api/v1/accounts/repriced/config`, {
    method: 'PUT',
    headers: { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' },
    body: '{"graceDays": 99}',
  });
  expect(other.status).toBe(200);
  await button(page, 'Change the price').click();
  await reads(page.getByRole('dialog').getByRole('alert').locator('strong'), 'Someone else changed this meanwhile.');
  await Promise.all([page.waitForResponse(/repriced\/config$/), button(page, 'Load their change').click()]);
  await page.locator('dialog .primary[aria-disabled=false]').click();
  await effect(page).waitFor();
  await confirm(page);
  await reads(rowsOf(page, 'Prices in force').first(), 'calls Own price unit $0.50 Remove Edit');
  expect((await get('accounts/repriced/config')).written).toEqual({
    graceDays: 99,
    prices: { calls: { price: '0.5' } },
  });
});

test('a list price is edited and rolled back', async () => {
  const { page, faults } = await open('prices');
  const mail = rowsOf(page, 'List prices').filter({ hasText: 'mail' });
  await review(page, 'Edit mail', { 'Price model': 'graduated', Steps: '3 2\n1', 'Applies to': 'Past usage too' });
  await reads(rowsOf(page, 'Change in money'), 'All in USD $0.00 +$1.00', 'payer $0.00 +$1.00');
  await confirm(page);
  await reads(mail, 'mail unit $3.00 up to 2 $1.00 beyond Edit');
  const [latest] = (await get('config/versions')).versions;
  expect(latest.by).toBe('ada');
  await review(page, `Go back to it, version ${latest.previous}`);
  await confirm(page);
  await reads(mail, 'mail unit $2.00 Edit');
  expect(faults).toEqual([]);
});

test('support sees usage by dimension and a budget, changes the plan and subscriptions, and closes the account', async () => {
  const { page, faults } = await open('accounts/mover?group=project');
  await reads(page.getByRole('region', { name: 'Usage', exact: true }).locator('.legend'), 'lab');
  await reads(rowsOf(page, 'Budgets and alerts').locator('.badge, .number'), 'Reached', '$10.00 Limit $5.00');
  await page.getByRole('navigation', { name: 'Account' }).getByRole('link', { name: 'Prices' }).click();
  await review(page, 'Change the plan', { Plan: 'pro' });
  await reads(rowsOf(page, 'Change in money'), 'mover $0.00 +$21.00');
  await confirm(page);
  await review(page, 'Add a subscription', { Type: 'discount', Name: 'spring', Percent: '50', Start: '2026-03-01' });
  await reads(rowsOf(page, 'Change in money'), 'mover $0.00 −$5.00');
  await confirm(page);
  await review(page, 'End spring');
  await confirm(page);
  await reads(rowsOf(page, 'Subscriptions').locator('td').nth(1), '1 month from Mar 1, 2026');
  await review(page, 'Close the account', { On: '2026-03-20' });
  await confirm(page);
  await reads(page.locator('.heading p'), expect.stringMatching(/^Plan pro · .* End: Mar 20, 2026, 00:00$/));
  expect(faults).toEqual([]);
});
