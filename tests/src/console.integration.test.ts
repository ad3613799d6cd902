import { testEnv } from '@meterline/testing';
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium, openTab, reads, rowsOf, stat, violations } from './console-browser.ts';
import { Stack, count } from './support/index.ts';

const [READ, TIED, INGEST] = ['read', 'tied', 'ingest'].map((name) => `${name}-token-0123456789`);

test('asks for a token, follows the pipeline, and keeps a tied token to its account', async () => {
  const stack = await Stack.open(testEnv(), 1);
  onTestFinished(() => stack.close());
  const api = stack.start(['api'], { METERLINE_READ_TOKENS: `${READ},${TIED}:acme`, METERLINE_INGEST_TOKENS: INGEST });
  await stack.apply({ skus: { calls: { measure: 'sum', price: '0.25' } } });
  await stack.send(['acme', 'acme', 'other'].map((account) => count(account, '2026-03-01T10:00:00Z')));
  await stack.tick('2026-03-02T00:00:00Z');
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const { page, faults, requested } = await openTab(browser, await api.url(), {
    viewport: { width: 390, height: 800 },
  });
  const signIn = async (token) => {
    await page.getByLabel('Token').fill(token);
    await page.keyboard.press('Enter');
  };

  await page.goto('/');
  await signIn('not-the-token');
  await reads(page.getByRole('alert'), 'Not signed in: the token is not valid.');
  await signIn(INGEST);
  await reads(page.getByRole('alert'), 'Not signed in: this token does not have the read scope.');
  expect(await violations(page)).toEqual([]);

  await signIn(READ);
  await reads(page.locator('h1'), 'Finance');
  await reads(
    page.getByRole('alert').locator('strong'),
    '2 partitions of the pipeline are not running, so figures may be behind.',
  );
  await page.getByRole('link', { name: 'See the pipeline' }).click();
  await reads(
    page.getByRole('alert').locator('strong'),
    'No windowing worker is running 1 partition.',
    'No month-close worker is running 1 partition.',
  );
  const windowing = rowsOf(page, 'Windowing partitions');
  await reads(windowing, expect.stringMatching(/^0 No worker [1-9]\d* /));
  expect(await violations(page)).toEqual([]);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);

  stack.startWorkers();
  await stack.settle();
  await reads(page.locator('.heading .badge'), 'Healthy');
  await reads(windowing, '0 Running 0 0 s');
  await reads(stat(page, 'Accepted'), '3');
  await page.getByRole('application', { name: 'Lag' }).press('End');
  await reads(
    page.locator('.tip .row'),
    expect.stringMatching(/^Windowing 0$/),
    expect.stringMatching(/^Month-close \d+$/),
  );
  await page.reload();
  await reads(stat(page, 'Accepted'), '3');
  expect(await page.evaluate('[Object.values(sessionStorage), localStorage.length, document.cookie]')).toEqual([
    [READ],
    0,
    '',
  ]);

  await page.getByRole('button', { name: 'Sign out' }).click();
  expect(await page.evaluate('sessionStorage.length')).toBe(0);
  await signIn(TIED);
  await reads(page.locator('h1'), 'acme');
  await reads(stat(page, 'Bill so far'), '$0.50');
  await reads(page.getByRole('navigation', { name: 'Sections' }));
  await reads(page.getByRole('navigation', { name: 'Account' }), 'Overview Prices Records Invoices Payments');
  await page.getByRole('link', { name: 'Prices' }).click();
  await reads(rowsOf(page, 'Prices in force'), 'calls per unit $0.25');
  await reads(page.locator('main button'));
  await page.goto('/#/finance');
  await reads(page.locator('h1'), 'acme');

  expect(requested.filter((url) => url.includes('-token'))).toEqual([]);
  expect(faults.filter((fault) => !/40[14]/.test(fault))).toEqual([]);
});
