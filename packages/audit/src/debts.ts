// An account's invoices, less its credit notes and payments, plus its refunds, must be the debt that its ledger has.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Deployment } from '@meterline/deployment';
import { Views, type AccountView, type ShardReaders } from '@meterline/engine';
import { HEADS } from '@meterline/metering';
import { accountKey, type Reader } from '@meterline/state';
import { STREAM } from '@meterline/worker';
import type { Difference } from './issued.ts';

const ACCOUNTS_AT_ONCE = 200;
const CATCH_UP_WITHIN_MS = 10_000;
const POLL_MS = 100;

async function mismatchOf(view: AccountView): Promise<string | undefined> {
  const statement = await view.statement().catch((error: Error) => error);
  if (statement instanceof Error) return `its statement cannot be read: ${statement.message}`;
  const { debt, ledgerDebt } = statement;
  if (debt === ledgerDebt) return undefined;
  return `invoices less credit notes less payments plus refunds are ${debt}, and its ledger has ${ledgerDebt}`;
}

async function sequenceOf(store: Reader): Promise<number> {
  const [text] = await store.get(STREAM[0], [STREAM[1]]);
  return text ? (JSON.parse(text) as { sequence: number }).sequence : 0;
}

/** Whether month-close gets all that windowing has sent by now. */
async function catchesUp({ windowing, monthClose }: ShardReaders): Promise<boolean> {
  const sent = await sequenceOf(windowing);
  for (let waitedMs = 0; (await sequenceOf(monthClose)) < sent; waitedMs += POLL_MS) {
    if (waitedMs >= CATCH_UP_WITHIN_MS) return false;
    await sleep(POLL_MS);
  }
  return true;
}

/** Reads Redis as it is now. `unchecked` counts the accounts that have a payment on its way to month-close. */
export async function checkDebts(deployment: Deployment, shard: number) {
  const readers = deployment.storesOf(shard);
  const views = new Views([readers], () => 0);
  const names = (await readers.windowing.scan(HEADS)).map(([name]) => name);
  const moneyOf = async (name: string) => (await readers.windowing.all(accountKey('payments', name))).length;
  const suspects: { account: string; moneyEvents: number }[] = [];
  for (let from = 0; from < names.length; from += ACCOUNTS_AT_ONCE) {
    const check = async (view: AccountView) => {
      if (await mismatchOf(view)) suspects.push({ account: view.name, moneyEvents: await moneyOf(view.name) });
    };
    await Promise.all((await views.load(readers, names.slice(from, from + ACCOUNTS_AT_ONCE))).map(check));
  }
  const differences: Difference[] = [];
  if (suspects.length > 0 && !(await catchesUp(readers))) return { differences, unchecked: suspects.length };
  let unchecked = 0;
  for (const { account, moneyEvents } of suspects) {
    const detail = await views.read(account, mismatchOf);
    if (detail && (await moneyOf(account)) !== moneyEvents) unchecked++;
    else if (detail) differences.push({ shard, account, where: 'debt', detail });
  }
  return { differences, unchecked };
}
