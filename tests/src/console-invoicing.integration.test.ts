import { testEnv } from '@meterline/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { apiClient } from './api-support.ts';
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
import { Stack, cloudEvent, count } from './support/index.ts';

const TOKEN = 'admin-token-0123456789';
const NOW = '2026-03-11T00:00:00Z';
const PHONE = { viewport: { width: 390, height: 800 } };

let stack, workers, browser, origin, api;

beforeAll(async () => {
  stack = await Stack.open(testEnv(), 1);
  const server = stack.start(['api'], { METERLINE_ADMIN_TOKENS: TOKEN });
  workers = stack.startWorkers();
  await stack.apply({
    timeZone: 'UTC',
    skus: { calls: { measure: 'sum', price: '1' } },
    accountDefaults: { dueDays: 30 },
    accounts: { large: { review: { above: '500' } } },
  });
  const used = Object.entries({ large: 900, wrong: 1000, payer: 100 });
  await stack.send(used.map(([account, quantity]) => count(account, '2026-02-10T10:00:00Z', { quantity })));
  await stack.send([count('payer', '2026-03-05T10:00:00Z', { quantity: 10 })]);
  await stack.tick(NOW);
  await stack.settle();
  [browser, origin] = await Promise.all([launchChromium(), server.url()]);
  api = apiClient(origin, TOKEN);
}, 600_000);

afterAll(() => Promise.all([browser?.close(), stack?.close()]), 60_000);

const open = (path, options) => openSignedIn({ browser, origin, token: TOKEN }, path, options);

const submit = (page) => page.locator('dialog .primary[aria-disabled=false]').click();

async function confirm(page, outcome) {
  await submit(page);
  await reads(page.locator('.outcome strong'), outcome);
}

async function act(path, id, body) {
  const { status } = await api.call(`/accounts/${path}`, { body: { id, ...body }, headers: { prefer: 'wait=60' } });
  expect(status).toBe(200);
}

async function expectUsable(page) {
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(page.viewportSize().width);
  expect(await violations(page)).toEqual([]);
}

test('a held invoice shows with its cause, and is approved at no more than the total that was reviewed', async () => {
  const { page } = await open('accounts/large');
  const cause = 'its total of 900.00 USD is above 500';
  await reads(page.locator('main .notice'), `An invoice has been held since Mar 1, 2026: ${cause}`);
  await button(page.getByRole('region', { name: 'Draft' }), 'Approve: large').waitFor();
  await page.goto('/#/drafts');
  await reads(rowsOf(page, 'Drafts').first(), `large Feb 1 – Mar 1, 2026 Held since Mar 1 ${cause} – $900.00 Approve`);
  await expectUsable(page);

  await review(page, 'Approve: large');
  await reads(effect(page).locator('> p'), 'From $0.00 owed to $900.00 owed.');
  await reads(rowsOf(page, 'Documents to be issued'), 'Invoice 1 Feb 1 – Mar 1, 2026 $900.00');
  await stack.send([count('large', '2026-02-11T10:00:00Z', { quantity: 50 })]);
  await stack.tick(NOW);
  await stack.settle();
  await submit(page);
  await reads(page.getByRole('dialog').getByRole('alert'), expect.stringMatching(/^Not done: .* 950\.00 by now/));
  await submit(page);
  await reads(rowsOf(page, 'Documents to be issued').locator('.number'), '$950.00');
  await confirm(page, 'The invoice is issued.');
  await page.goto('/#/accounts/large/timeline');
  await reads(
    page.locator('.timeline strong', { hasText: /invoice/i }),
    'Invoice 1, open',
    'Approval of invoice 1',
    'Invoice held',
  );
});

test('the next invoice is held from its bill so far, and the hold is lifted', async () => {
  const { page, faults } = await open('accounts/payer', PHONE);
  await review(page, 'Hold: payer', { Reason: '<b>Ask sales</b>' });
  await confirm(page, 'The invoice is held.');
  await reads(page.locator('main .notice'), 'The next invoice will be held: <b>Ask sales</b>');
  await page.goto('/#/drafts?flagged=true&state=open');
  await reads(rowsOf(page, 'Drafts').locator('.badge, small.name'), 'To be held', '<b>Ask sales</b>');
  await expectUsable(page);
  await page.goto('/#/accounts/payer');
  await review(page, 'Lift the hold: payer');
  await confirm(page, 'The hold is lifted.');
  expect((await api.get('/accounts/payer')).hold).toBeNull();
  expect(faults).toEqual([]);
});

test('a reissue names the credit note that it supersedes, and the two invoices link to each other', async () => {
  await act('wrong/invoices/1/credit-notes', 'goodwill', { amount: '400', reason: 'Too high' });
  await stack.send([cloudEvent('usage.reversal', 'wrong', '2026-02-10T10:00:00Z', { sku: 'calls', quantity: 300 })]);
  await stack.tick(NOW);
  await stack.settle();
  const { page, faults } = await open('accounts/wrong/invoices/1');
  await review(page, 'Reissue', { Reason: 'Counted twice' });
  await reads(
    effect(page).locator('> p'),
    'From $600.00 owed to $700.00 owed.',
    'The next invoice no longer needs its correction of −$300.00.',
  );
  await reads(
    rowsOf(page, 'Documents to be issued'),
    'Credit note 2 For invoice 1 $600.00',
    'Invoice 2 Feb 1 – Mar 1, 2026 $700.00',
  );
  await reads(effect(page).locator('.notice strong').first(), 'It supersedes credit note 1.');
  await expectUsable(page);
  await confirm(page, 'The invoice is reissued.');
  await page.locator('main .notice').getByRole('link', { name: 'invoice 2' }).click();
  await reads(page.locator('h1, .heading p a'), 'Invoice 2', 'invoice 1');
  await reads(stat(page, 'Left to pay'), '$700.00');

  await act('wrong/invoices/2/credit-notes', 'loss', { amount: '50', reason: 'Disputed', writeOff: true });
  await page.goto('/#/invoices?search=INV-wrong');
  await reads(
    rowsOf(page, 'Invoices').locator('td:nth-child(2)'),
    'Credited Replaced by invoice 2',
    'Open Replaces invoice 1 $50.00 written off',
  );
  await page.goto('/#/accounts/wrong');
  await reads(page.getByLabel('Billing period').locator('option'), 'Mar 1 – Apr 1, 2026 (open)', 'Feb 1 – Mar 1, 2026');
  expect(faults).toEqual([]);
});

test('a payment is refused if a colleague recorded one since its review, and can be reviewed again', async () => {
  const { page } = await open('accounts/payer/invoices/1');
  await review(page, 'Record a payment', { Amount: '60' });
  await act('payer/payments', 'first', { amount: '30' });
  await submit(page);
  await reads(
    page.getByRole('dialog').getByRole('alert'),
    "Not done: the account's debt is 70.00 by now, not 100.00: look again.",
  );
  await submit(page);
  await reads(effect(page).locator('p').first(), 'From $70.00 owed to $10.00 owed.');
  await confirm(page, 'The payment is recorded.');
  expect((await api.get('/accounts/payer/statement')).debt).toBe('10.00');
});

test("an account's journal is read and downloaded, as are the accountant's reports", async () => {
  const { page, faults } = await open('accounts/large/journal');
  await reads(
    rowsOf(page, 'Journal'),
    'Invoice Mar 11, 2026 · Entry 2 · INV-large-000001',
    'assets:receivable $950.00',
    'assets:unbilled $950.00',
    'Billed Feb 28, 2026 · Entry 1 · INV-large-000001',
    'assets:unbilled $950.00',
    'revenue:calls $950.00',
  );
  expect(await saved(page, 'Download CSV')).toContain(
    '2026-02-28,1,large,revenue:calls,,950.00,USD,INV-large-000001\n',
  );
  expect(await saved(page, 'For hledger')).toMatch(/^ +revenue:calls +-950\.00 USD$/m);
  await page.goto('/#/finance');
  await reads(page.locator('.stats a').first(), '4 invoices, tax included; $1,000.00 of it was replaced');
  expect(await saved(page, 'Revenue by SKU, Feb 2026')).toBe('month,currency,sku,revenue\n2026-02,USD,calls,2050.00\n');
  expect(await saved(page, 'Trial balance, All months')).toContain('2026-03,USD,assets:cash,0.00,90.00,0.00,90.00\n');
  expect(faults).toEqual([]);
});

test('with a worker down, an act is said to be sent and not done, and is refused later if it must be', async () => {
  await workers['month-close'].stop();
  const { page } = await open('accounts/payer', PHONE);
  await api.call('/accounts/payer/payments', { body: { id: 'last', amount: '10' } });
  await review(page, 'Record a payment', { Amount: '10' });
  await confirm(page, 'Sent, but not done yet:');
  await reads(page.locator('.outcome p'), expect.stringContaining('the workers are behind'));
  await expectUsable(page);
  await button(page, 'Close').click();
  await reads(page.locator('.outcome p'));
  stack.start(['worker', 'month-close']);
  await stack.settle();
  expect((await api.get('/accounts/payer/statement')).debt).toBe('0.00');
  await page.goto('/#/problems?account=payer');
  await page.getByText("the account's debt is 0.00 by now").first().waitFor();
});
