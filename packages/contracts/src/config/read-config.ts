import { Decimal } from '@meterline/money';
import { own } from '../order.ts';
import { checkPrices, checkSku, unknownName, type Scope } from './check-prices.ts';
import { checkSubscriptions } from './check-subscriptions.ts';
import { ConfigError, type ConfigPath, type ConfigProblem } from './problems.ts';
import { configSchema } from './schema.ts';
import type { AccountConfig, Config } from './types.ts';
import { problemsOf } from './values.ts';

function checkAccount(account: AccountConfig, plans: Config['plans'], path: ConfigPath, scope: Scope): void {
  const { plan, taxRate, prices, subscriptions } = account;
  if (plan !== undefined && !own(plans, plan)) scope.report([...path, 'plan'], unknownName('plan', plan, plans));
  if (taxRate !== undefined && new Decimal(taxRate).gt(1)) {
    scope.report([...path, 'taxRate'], `must be a fraction of at most 1 ("0.09" is 9%), not ${taxRate}`);
  }
  checkPrices(prices, [...path, 'prices'], scope);
  checkSubscriptions(subscriptions, [...path, 'subscriptions'], scope);
}

/** The rules that involve more than one key. */
function crossCheck({ skus, plans, accounts, timeZone }: Config): ConfigProblem[] {
  const problems: ConfigProblem[] = [];
  const scope: Scope = { skus, timeZone, report: (path, message) => void problems.push({ path, message }) };
  for (const [name, sku] of Object.entries(skus)) checkSku(sku, ['skus', name], scope);
  for (const [name, plan] of Object.entries(plans)) checkPrices(plan.prices, ['plans', name, 'prices'], scope);
  for (const [name, account] of Object.entries(accounts)) {
    checkAccount(account, plans, ['accounts', name], { ...scope, timeZone: account.timeZone ?? timeZone });
  }
  return problems;
}

/** Validates a configuration and fills in its defaults. Reading the result again changes nothing. Throws a `ConfigError`. */
export function readConfig(value: unknown): Config {
  const parsed = configSchema.safeParse(value);
  if (!parsed.success) throw new ConfigError(parsed.error.issues.flatMap(problemsOf));
  const { $schema, ...config } = parsed.data;
  const problems = crossCheck(config);
  if (problems.length > 0) throw new ConfigError(problems);
  return config;
}
