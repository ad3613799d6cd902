import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_ACCOUNT, own, quote, type Config } from '@meterline/contracts';
import type { Deployment } from '@meterline/deployment';
import { DecimalError, canonicalDecimal } from '@meterline/money';
import type { Estimate, EstimateItem } from '@meterline/reports';
import { InvalidArgumentError, type Command } from 'commander';
import { formatOption, timeArgument } from '../options.ts';
import { print } from '../terminal.ts';

interface EstimateFlags {
  config?: string;
  account?: string;
  at?: number;
  format: 'table' | 'json';
}

function itemArgument(text: string, items: EstimateItem[] = []): EstimateItem[] {
  const split = text.lastIndexOf('=');
  if (split < 1) throw new InvalidArgumentError('It must be a SKU and a quantity, such as cpu=4.');
  try {
    const quantity = canonicalDecimal(text.slice(split + 1));
    if (quantity.startsWith('-')) throw new DecimalError('is negative');
    return [...items, { sku: text.slice(0, split), quantity }];
  } catch (error) {
    throw error instanceof DecimalError ? new InvalidArgumentError(`The quantity ${error.message}.`) : error;
  }
}

/** With no account, those of one that has the defaults. */
async function termsUnder(config: Config, account: string | undefined) {
  const settings = account === undefined ? DEFAULT_ACCOUNT : own(config.accounts, account);
  if (!settings) throw new Error(`the account ${quote(account)} is not configured`);
  const { Pipeline } = await import('@meterline/engine');
  const pipeline = await Pipeline.open({ onEvent: () => undefined });
  await pipeline.configure({ ...config, accounts: { buyer: settings } });
  return pipeline.termsOf('buyer');
}

/** The workers also know the earlier prices that an account may be pinned to, once they have the latest edit. */
async function appliedTerms(deployment: Deployment, account: string | undefined) {
  const [{ ConfigLog }, { storedTerms }] = await Promise.all([
    import('@meterline/deployment'),
    import('../deployment-terms.ts'),
  ]);
  const applied = await new ConfigLog(deployment).current();
  if (!applied) throw new Error('no configuration has been applied: run "meterline apply", or pass --config');
  if (account === undefined) return termsUnder(applied.config, account);
  const { accounts, ...catalog } = applied.config;
  const stored = await storedTerms(deployment, account);
  const latest = [catalog, own(accounts, account) ?? DEFAULT_ACCOUNT];
  return stored && isDeepStrictEqual([stored.catalog, stored.account], latest)
    ? stored
    : termsUnder(applied.config, account);
}

async function termsFor({ config, account }: EstimateFlags) {
  if (config !== undefined) return termsUnder(await (await import('@meterline/files')).loadConfig(config), account);
  const { withDeployment } = await import('../deployment.ts');
  return withDeployment((deployment) => appliedTerms(deployment, account), { needsSecret: true });
}

async function estimateText({ at, currency, items, tax, total }: Estimate): Promise<string> {
  const [{ figure, grouped, price, table }, { minute }] = await Promise.all([
    import('../columns.ts'),
    import('../tables.ts'),
  ]);
  const rows = items.flatMap(({ sku, quantity, used, unit, rates, amount }) => {
    const flat = rates.find(({ type }) => type === 'on_demand');
    const steps = flat ? [] : rates;
    return [
      [`${sku}=${quantity}, ${unit}`, figure(used), flat ? price(flat.unitPrice, amount) : '', grouped(amount)],
      ...steps.map((rate) => [
        `  ${rate.type.replace('_', ' ')}`,
        figure(rate.quantity),
        price(rate.unitPrice, amount),
      ]),
    ];
  });
  const sums = [
    ...(tax === null ? [] : [['Tax', '', '', grouped(tax)]]),
    [`Total, ${currency}`, '', '', grouped(total)],
  ];
  const title = `30 days on demand, at the prices of ${minute(at)}`;
  return `${title}\n${table(['Item', 'Quantity', 'Price', 'Amount'], [...rows, ...sums], 1)}`;
}

async function run(items: EstimateItem[], flags: EstimateFlags): Promise<void> {
  const { estimateMonth } = await import('@meterline/reports');
  const estimate = estimateMonth(await termsFor(flags), items, flags.at ?? Math.floor(Date.now() / 1000));
  await print(flags.format === 'json' ? JSON.stringify(estimate) : await estimateText(estimate));
}

export function addEstimate(program: Command): void {
  program
    .command('estimate')
    .description('price a resource for a month of 30 days, before it is bought')
    .argument('<sku=quantity...>', 'what it holds, or for a counted SKU, what it uses in a month', itemArgument)
    .option('--config <file>', "the configuration (default: the running deployment's)")
    .option('--account <name>', "use this account's plan, own prices and tax")
    .option('--at <time>', 'use the prices at this time (default: now)', timeArgument)
    .addOption(formatOption())
    .action(run);
}
