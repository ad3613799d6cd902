import { own, quote } from '@meterline/contracts';
import type { Deployment } from '@meterline/deployment';
import type { Buyer } from '@meterline/reports';
import type { Command } from 'commander';
import { viewsOf, withDeployment } from '../deployment.ts';
import { formatOption, timeArgument } from '../options.ts';
import { print } from '../terminal.ts';

interface EstimateFlags {
  config?: string;
  account?: string;
  dimension?: string[];
  at?: number;
  format: 'table' | 'json';
}

function checked(buyer: Buyer, name: string | undefined): Buyer {
  if (name === undefined || buyer.account || buyer.stored) return buyer;
  throw new Error(`the account ${quote(name)} is not configured`);
}

async function appliedBuyer(deployment: Deployment, name: string | undefined): Promise<Buyer> {
  const [{ ConfigLog }, { storedBuyer }] = await Promise.all([
    import('@meterline/deployment'),
    import('@meterline/reports'),
  ]);
  const buyer = await new ConfigLog(deployment).read(
    async ({ catalog, account }) =>
      catalog && { catalog, account: name === undefined ? undefined : (await account(name))?.config },
  );
  if (!buyer) throw new Error('no configuration has been applied: run "meterline apply", or pass --config');
  const stored = name === undefined ? undefined : await (await viewsOf(deployment)).read(name, storedBuyer);
  return checked({ ...buyer, stored }, name);
}

async function buyerFor({ config, account: name }: EstimateFlags): Promise<Buyer> {
  if (config === undefined) {
    return withDeployment((deployment) => appliedBuyer(deployment, name), { needsSecret: true });
  }
  const { accounts, ...catalog } = await (await import('@meterline/files')).loadConfig(config);
  return checked({ catalog, account: name === undefined ? undefined : own(accounts, name) }, name);
}

async function run(items: string[], flags: EstimateFlags): Promise<void> {
  const [{ estimatePurchase, readDimension, readEstimateItem }, { estimateText }] = await Promise.all([
    import('@meterline/reports'),
    import('../estimate-text.ts'),
  ]);
  const purchase = {
    items: items.map(readEstimateItem),
    dimensions: flags.dimension?.map(readDimension),
    at: flags.at ?? Math.floor(Date.now() / 1000),
  };
  const estimate = await estimatePurchase(await buyerFor(flags), purchase);
  await print(flags.format === 'json' ? JSON.stringify(estimate) : estimateText(estimate));
}

export function addEstimate(program: Command): void {
  const another = (text: string, earlier: string[] = []) => [...earlier, text];
  program
    .command('estimate')
    .description('price a resource for a month, before it is bought')
    .argument('<sku=quantity...>', 'what it holds, or uses in a month; sku=100x45 is 100 events or runs of 45 each')
    .option('--config <file>', "the configuration (default: the running deployment's)")
    .option('--account <name>', "use this account's plan, prices, subscriptions and tax")
    .option('--dimension <name=value>', 'picks the rate; can be repeated', another)
    .option('--at <time>', 'use the prices at this time (default: now)', timeArgument)
    .addOption(formatOption())
    .action(run);
}
