import { DEFAULT_CATALOG, Refusal, currencyOf, quote, resolveAccount, unknownAccount } from '@meterline/contracts';
import type { AccountView } from '@meterline/engine';
import { PREVIEW_VERSION, type ShardConfig } from '@meterline/metering';
import type { z } from 'zod';
import { requireReplayed, type ActBackend } from './backend.ts';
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

interface FoundAccount<T> {
  currency: string;
  /** What the query gave. */
  seen?: T;
  /** In its place, the configuration of an account that the workers have not read yet. */
  unread?: ShardConfig;
}

/** Refuses an account that does not exist: usage opens one, but an act on a misspelt name would be missed. */
export async function findAccount<T>(
  backend: ActBackend,
  account: string,
  query: (view: AccountView) => T | Promise<T>,
): Promise<FoundAccount<T>> {
  await requireReplayed(backend, [backend.views.homeOf(account)]);
  const read = await backend.views.read(account, async (view) => ({
    currency: view.terms.currency,
    seen: await query(view),
  }));
  if (read) return read;
  return backend.config.read(async ({ catalog = DEFAULT_CATALOG, account: recordOf }) => {
    const record = await recordOf(account);
    if (!record) throw unknownAccount(account);
    return {
      currency: currencyOf(catalog, resolveAccount(catalog, record.config)),
      unread: { version: PREVIEW_VERSION, catalog, accounts: [[account, record.config]], partial: true },
    };
  });
}

export function readInput<Shape extends z.ZodObject>(schema: Shape, value: unknown): z.infer<Shape> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map((issue) => {
    const place = issue.path.join('.');
    if (issue.code !== 'unrecognized_keys') return `${place} ${issue.message}`;
    const keys = issue.keys.map(quote).join(', ');
    return place ? `${place} cannot have ${keys}` : `${keys} is none of ${Object.keys(schema.shape).join(', ')}`;
  });
  throw new Refusal('invalid', problems.join('; '));
}
