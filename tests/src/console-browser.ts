import { readFileSync } from 'node:fs';
import { findTool } from '@meterline/servers';
import axe from 'axe-core';
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

export async function launchChromium(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM_PATH || (await findTool('chromium'));
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/** A tab in a zone that no account has. `faults` gets console errors, dialogs and requests to other origins. */
export async function openTab(browser: Browser, origin: string, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({ baseURL: origin, timezoneId: 'Pacific/Kiritimati', ...options });
  onTestFinished(() => context.close());
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  const faults: string[] = [];
  const requested: string[] = [];
  page.on('console', (message) => void (message.type() === 'error' && faults.push(message.text())));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => dialog.dismiss().then(() => faults.push('a dialog opened')));
  page.on('request', (request) => {
    requested.push(request.url());
    if (new URL(request.url()).origin !== origin) faults.push(`requested ${request.url()}`);
  });
  return { page, faults, requested };
}

/** A tab that has a token already, at a page of the console. */
export async function openSignedIn(
  { browser, origin, token }: { browser: Browser; origin: string; token: string },
  path: string,
  options?: BrowserContextOptions,
) {
  const tab = await openTab(browser, origin, options);
  await tab.page.addInitScript(`sessionStorage.setItem('meterline.token', '${token}')`);
  await tab.page.goto(`/#/${path}`);
  return tab;
}

const visibleTexts = async (locator: Locator) =>
  (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());

/** Waits until what the locator finds reads so, with white space folded. */
export const reads = (locator: Locator, ...texts: unknown[]) =>
  expect.poll(() => visibleTexts(locator), { timeout: 60_000 }).toEqual(texts);

export const rowsOf = (page: Page, table: string) =>
  page.getByRole('group', { name: table, exact: true }).locator('tbody tr, tfoot tr');

export const stat = (page: Page, label: string) => page.locator(`.stats dt:text-is("${label}") + dd`);

export const button = (within: Page | Locator, name: string) => within.getByRole('button', { name, exact: true });
export const effect = (page: Page) => page.getByRole('region', { name: 'Effect' });

/** Opens an act's form, fills it in, and asks what it would do. */
export async function review(page: Page, name: string, fields: Record<string, string> = {}): Promise<void> {
  await button(page, name).click();
  const dialog = page.getByRole('dialog');
  for (const [label, value] of Object.entries(fields)) {
    const field = dialog.getByLabel(new RegExp(`^${label}`));
    await ((await field.evaluate(({ tagName }: { tagName: string }) => tagName)) === 'SELECT'
      ? field.selectOption(value)
      : field.fill(value));
  }
  await dialog.locator('.primary[aria-disabled=false]').click();
  await effect(page).waitFor();
}

/** Clicks a button, and gives what it downloads. */
export async function saved(page: Page, name: string): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  return readFileSync(await download.path(), 'latin1');
}

/** What breaks WCAG 2.1 AA, contrast included, as far as axe can tell. */
export async function violations(page: Page): Promise<string[]> {
  const run =
    "axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'], resultTypes: ['violations'], preload: false })";
  await page.evaluate(`if (!window.axe) { ${axe.source} }`);
  const results = await page.evaluate<axe.AxeResults>(run);
  return results.violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}
