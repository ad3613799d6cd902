import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium, openTab, reads, rowsOf, stat, violations } from './console-browser.ts';
import { ServiceProcess, count, jsonLines } from './support/index.ts';

const MARKUP = '<img src=x onerror=alert(1)>/a?b#c%';
const LONG = 'w'.repeat(120);
const TIME = '2026-03-05T10:00:00Z';
const example = (name) => fileURLToPath(new URL(`../../examples/month/${name}`, import.meta.url));

let server, browser, origin;

beforeAll(async () => {
  const files = [example('usage.jsonl'), example('counts.csv'), '-'];
  server = new ServiceProcess(['bill', '--serve', '--config', example('billing.yaml'), ...files], process.env);
  server.child.stdin.end(
    jsonLines([
      count(MARKUP, TIME, { sku: '<b>sms</b>' }),
      count(MARKUP, TIME, { quantity: '<script>alert(1)</script>' }),
      ...['..', LONG, ...Array.from({ length: 24 }, (_, index) => `shop-${10 + index}`)].map((account) =>
        count(account, TIME, { sku: 'builds', resource: LONG }),
      ),
    ]),
  );
  const ended = server.exited.then(() => [server.lines.join('\n')]);
  const [line] = await Promise.race([once(createInterface(server.child.stdout), 'line'), ended]);
  expect(line).toMatch(/^The \w+ is at /);
  origin = /http:\S+/.exec(line)[0];
  browser = await launchChromium();
}, 600_000);

afterAll(() => Promise.all([browser?.close(), server.stop()]), 60_000);

const link = (page, name) => page.getByRole('link', { name, exact: true });

test("walks from the accounts to an hour's records, and back", async () => {
  const { page, faults } = await openTab(browser, origin);
  await page.goto('/');
  await reads(page.getByRole('navigation', { name: 'Sections' }), 'Finance Invoices Drafts Accounts Prices Problems');
  await link(page, 'Accounts').click();
  await link(page, 'harbor-games').click();
  await reads(stat(page, 'Last invoice'), '$193.25');
  await page.getByLabel('Billing period').selectOption('2026-03-01');
  await reads(
    page.getByRole('region', { name: 'Allowance of vm' }).locator('.badge, .inset'),
    'Used up on Mar 30',
    '1,486 of 1,486 VM-hours 0 left',
  );

  await link(page, 'Open the invoice').click();
  await reads(page.locator('h1'), 'Invoice 2');
  await reads(
    rowsOf(page, 'Lines').filter({ hasNotText: 'Tier' }),
    'Usage Mar 1 – Apr 1, 2026 $177.50',
    'disk GB-months 500 $0.08 $40.00',
    'egress GB 1,850 $123.50',
    'vm VM-hours 1,646 $14.00',
    'Included in pool base-fleet 1,486',
    'While stopped 100 $0.02',
    'On demand 60 $0.20',
    'Tax at 8.875% $15.75',
    'Total $193.25',
  );
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'JSON' }).click(),
  ]);
  expect(JSON.parse(readFileSync(await saved.path(), 'utf8')).data.total).toBe('193.25');

  await link(page, 'vm').click();
  await reads(rowsOf(page, 'Resources'), 'game-1 743 $148.60', 'game-2 743 $148.60', 'game-3 160 $14.00');
  await link(page, 'game-3').click();
  await link(page, 'Mar 13, 2026, 18:00').click();
  await reads(rowsOf(page, 'Records'), 'game-3 vm 18:00–19:00 3,600 1 $0.20 $0.20');
  await page.reload();
  await reads(rowsOf(page, 'Records'), 'game-3 vm 18:00–19:00 3,600 1 $0.20 $0.20');
  await page.goBack();
  await reads(rowsOf(page, 'Resources'), 'game-3 160 $14.00');
  expect(faults).toEqual([]);
});

test('a chart is read and followed with the keyboard', async () => {
  const { page, faults } = await openTab(browser, origin);
  await page.goto('/#/accounts/harbor-games?period=2026-03-01&sku=vm');
  const chart = page.getByRole('application', { name: 'Usage by day' });
  for (let day = 1; day <= 8; day++) {
    await chart.press('ArrowRight');
    await reads(page.locator('.tip strong'), `Mar ${day}, 2026`);
  }
  // Two machines, on the day that the clocks go forward.
  await reads(page.locator('.tip .row'), 'vm, VM-hours 46');
  await chart.press('Enter');
  await reads(page.locator('h2'), 'Mar 8, 2026', 'Records of the day');
  await expect.poll(() => rowsOf(page, 'Records').count(), { timeout: 60_000 }).toBe(46);
  expect(faults).toEqual([]);
});

test('pages, searches and filters the accounts, and shows arrears', async () => {
  const { page, faults } = await openTab(browser, origin);
  const names = rowsOf(page, 'Accounts').getByRole('link');
  await page.goto('/#/accounts');
  await link(page, 'Next page').click();
  await reads(names, 'shop-31', 'shop-32', 'shop-33', 'tern-studio', LONG);
  await page.getByRole('searchbox').fill('TERN');
  await reads(names, 'tern-studio');
  await link(page, 'Frozen 0').click();
  await reads(page.locator('.empty strong'), 'No account matches');
  await page.goBack();
  await link(page, 'tern-studio').click();
  await link(page, 'Payments').click();
  await reads(
    page.locator('.timeline li'),
    'Cleared Mar 11, 2026, 09:40',
    'Frozen $14.40 owed Mar 9, 2026, 14:00',
    'Entered grace $0.20 owed Mar 6, 2026, 14:00',
  );
  await reads(rowsOf(page, 'Payments').locator('.number'), '$150.00', '$20.00');
  await reads(stat(page, 'Balance'), '$67.32');
  expect(faults).toEqual([]);
});

test('markup stays text, and any name can be opened', async () => {
  const { page, faults } = await openTab(browser, origin);
  const response = await page.goto('/#/problems');
  expect(response.headers()['content-security-policy']).toMatch(/^default-src 'none'(?!.*unsafe)/);
  await page.getByText('The latest originals').click();
  await reads(page.locator('pre'), expect.stringContaining('<script>alert(1)</script>'));
  const unpriced = page.locator('.entries li', { hasText: 'unpriced' });
  await reads(unpriced.locator('strong.name'), '1 warning about <b>sms</b>');
  await link(unpriced, MARKUP).click();
  await reads(page.locator('h1, .notice strong'), MARKUP, 'No price for <b>sms</b>.');
  await link(page, 'Accounts').first().click();
  await link(page, '..').click();
  await reads(page.locator('h1, .heading .badge'), '..', 'Good standing');
  expect(faults).toEqual([]);
});

test('says what went wrong, and recovers', async () => {
  const { page } = await openTab(browser, origin);
  await page.goto('/#/accounts/nobody');
  await reads(page.getByRole('alert'), 'Not found: there is no account "nobody".');
  await page.context().setOffline(true);
  await link(page, 'Problems').click();
  await reads(page.getByRole('alert').locator('strong'), 'No connection:');
  await page.context().setOffline(false);
  await page.getByRole('button', { name: 'Try again' }).click();
  await reads(page.locator('.entries .badge.bad'), 'invalid_event');
});

test.each([
  ['light', 390],
  ['dark', 1280],
])('every page fits and is accessible in the %s theme at %i px', async (colorScheme, width) => {
  const { page, faults } = await openTab(browser, origin, { colorScheme, viewport: { width, height: 800 } });
  for (const [path, shown] of [
    ['finance', 'canvas'],
    ['invoices?sort=total', 'tbody'],
    ['drafts', 'tbody'],
    ['prices', 'tbody'],
    ['accounts/harbor-games/prices', 'tbody'],
    ['accounts/tern-studio/timeline', '.timeline'],
    ['accounts/tern-studio/journal', 'tbody'],
    ['accounts?search=w', 'tbody'],
    ['accounts/harbor-games?by=hour', '.gauge'],
    [`accounts/${LONG}/records?resource=${LONG}`, 'tbody'],
    ['accounts/lotus-labs/invoices', 'tbody'],
    ['accounts/tern-studio/payments', '.timeline'],
    ['accounts/lotus-labs/invoices/2', 'tfoot'],
    ['accounts/tern-studio/invoices/1/lines/1', 'canvas'],
    ['problems', '.entries'],
  ]) {
    await page.goto(`/#/${path}`);
    await page.locator(shown).first().waitFor();
    await reads(page.locator('.loading'));
    expect(await page.evaluate('document.documentElement.scrollWidth'), path).toBe(width);
    expect(await violations(page), path).toEqual([]);
  }
  expect(faults).toEqual([]);
});

test('a burn-down leaves out stopped time, which no pool covers', async () => {
  const response = await fetch(`${origin}/api/v1/accounts/harbor-games/burn-down?at=2026-03-15`);
  const [{ days, ...pool }] = (await response.json()).skus;
  expect(pool).toMatchObject({ sku: 'vm', opening: '1486', used: '1486', remaining: '0' });
  expect(days).toHaveLength(31);
  // By the end of 20 March two machines have run for 479 hours each, and a third for 60; it stood still for 100.
  expect(days[19]).toEqual({ start: '2026-03-20T00:00:00-04:00', end: '2026-03-21T00:00:00-04:00', remaining: '468' });
});
