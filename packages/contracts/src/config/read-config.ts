import { checkAccount } from './check-account.ts';
import { checkPlan, type Scope } from './check-prices.ts';
import { checkSku } from './check-sku.ts';
import { ConfigError, type ConfigProblem } from './problems.ts';
import { accountSchema, configSchema } from './schema.ts';
import type { AccountDocument, Catalog, Config } from './types.ts';
import { problemsOf } from './values.ts';

/** Runs the rules that involve more than one key. */
function crossCheck({ skus, timeZone }: Catalog, check: (scope: Scope) => void): void {
  const problems: ConfigProblem[] = [];
  check({ skus, timeZone, report: (path, message) => void problems.push({ path, message }) });
  if (problems.length > 0) throw new ConfigError(problems);
}

/**
 * Validates a configuration and fills in its defaults. Accounts stay as they were written: see `resolveAccount`.
 * Reading the result again changes nothing. Throws a `ConfigError`.
 */
export function readConfig(value: unknown): Config {
  const parsed = configSchema.safeParse(value);
  if (!parsed.success) throw new ConfigError(parsed.error.issues.flatMap(problemsOf));
  const { $schema, unknownAccounts, ...read } = parsed.data;
  // The default is left out, so that a catalog that was stored without the key stays the same.
  const config: Config = unknownAccounts === 'reject' ? { ...read, unknownAccounts } : read;
  crossCheck(config, (scope) => {
    const { skus, plans, accounts = {} } = config;
    for (const [name, sku] of Object.entries(skus)) checkSku(sku, ['skus', name], scope);
    for (const [name, plan] of Object.entries(plans)) checkPlan(plan, ['plans', name], scope);
    checkAccount(config.accountDefaults ?? {}, { ...config, accountDefaults: {} }, ['accountDefaults'], scope);
    for (const [name, account] of Object.entries(accounts)) checkAccount(account, config, ['accounts', name], scope);
  });
  return config;
}

/** Validates one account against a catalog, as `readConfig` would. Throws a `ConfigError`. */
export function readAccount(catalog: Catalog, name: string, value: unknown): AccountDocument {
  const path = ['accounts', name];
  const parsed = accountSchema.safeParse(value ?? {});
  if (!parsed.success) {
    const problems = parsed.error.issues.flatMap(problemsOf);
    throw new ConfigError(problems.map((problem) => ({ ...problem, path: [...path, ...problem.path] })));
  }
  crossCheck(catalog, (scope) => checkAccount(parsed.data, catalog, path, scope));
  return parsed.data;
}
