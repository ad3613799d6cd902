import { DEFAULT_CATALOG, Refusal, currencyOf, quote, resolveAccount, unknownAccount } from '@meterline/contracts';
import type { AccountView } from '@meterline/engine';
import type { z } from 'zod';
import type { ActBackend } from './backend.ts';
import type { WriteOptions } from './configure.ts';

/** One act on one account, from a route or a command. */
export interface Act extends WriteOptions {
  backend: ActBackend;
  account: string;
  input: unknown;
  /** The subscription or invoice that it is about. */
  target?: string | undefined;
  idempotencyKey?: string | undefined;
}

/** A manual clock that was never set has no time to give. */
export const nowOf = async (backend: ActBackend) => (await backend.now()) || Math.floor(Date.now() / 1000);

/**
 * What an act checks against. `seen` is undefined for an account that is configured, but that the workers have not read
 * yet. Usage opens an account, but an act on a misspelt name would be missed.
 */
export async function findAccount<T>(
  backend: ActBackend,
  account: string,
  query: (view: AccountView) => T | Promise<T>,
) {
  const read = await backend.views.read(account, async (view) => ({ terms: view.terms, seen: await query(view) }));
  if (read) return { currency: read.terms.currency, config: read.terms.account, seen: read.seen };
  return backend.config.read(async ({ catalog = DEFAULT_CATALOG, account: recordOf }) => {
    const record = await recordOf(account);
    if (!record) throw unknownAccount(account);
    const config = resolveAccount(catalog, record.config);
    return { currency: currencyOf(catalog, config), config, seen: undefined };
  });
}

export function readInput<Shape extends z.ZodObject>(schema: Shape, value: unknown): z.infer<Shape> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map((issue) =>
    issue.code === 'unrecognized_keys'
      ? `${issue.keys.map(quote).join(', ')} is none of ${Object.keys(schema.shape).join(', ')}`
      : `${issue.path.join('.')} ${issue.message}`,
  );
  throw new Refusal('invalid', problems.join('; '));
}
