import { BillingShard } from '@meterline/engine';
import type { Deployment } from '@meterline/deployment';
import { isOfEarlierRelease } from '@meterline/migrations';
import type { Role } from '@meterline/store';
import { WindowingProcessor } from '@meterline/windowing';
import type { Comparison } from './comparison.ts';
import { checkDebts } from './debts.ts';
import { IssuedDocuments, type Difference } from './issued.ts';
import { accountOf } from './meaning.ts';
import { BillingReplay, WindowingReplay } from './replay.ts';
import { RuleChanges, type RuleChange } from './rule-changes.ts';
import { takeSnapshot, type Snapshot } from './snapshot.ts';
import { chooseStart, type Start, type StartChoice } from './start.ts';

export interface ShardAudit {
  /** The usage offsets at which the replay began and up to which Redis was compared, and the end of the log. */
  start: number;
  position: number;
  end: number;
  documents: number;
  invoices: number;
  creditNotes: number;
  /** Its state was begun by an earlier version, so only amounts were compared. */
  amountsOnly: boolean;
  differences: Difference[];
  changes: RuleChange[];
  /** Accounts whose debt could not be checked, because a payment was on its way. */
  debtsUnchecked: number;
}

export interface AuditOptions {
  from?: StartChoice | undefined;
  onProgress?: (offset: number, position: number) => void;
}

async function logEnd({ kafka, topics }: Deployment, shard: number, position: number): Promise<number> {
  const end = await kafka.endOffset(topics.usage, shard);
  if (end >= position) return end;
  throw new Error(`Kafka no longer has ${topics.usage} from offset ${end} to ${position}, which Redis has counted`);
}

const differencesOf = (shard: number, role: Role, { mismatches }: Comparison): Difference[] =>
  mismatches.map((mismatch) => ({
    shard,
    account: accountOf(mismatch) ?? null,
    where: `Redis, ${role}: ${mismatch.key} ${mismatch.field}`.trimEnd(),
    detail: mismatch.detail,
  }));

async function takeSnapshots(deployment: Deployment, shard: number, start: Start): Promise<Record<Role, Snapshot>> {
  const billed = await takeSnapshot(deployment.store('month-close', shard), 'month-close');
  const metered = await takeSnapshot(deployment.store('windowing', shard), 'windowing');
  if (metered.first < start.offset || billed.first <= start.sequence)
    throw new Error('Redis is behind the checkpoint that the replay would start from: let the workers catch up');
  return { windowing: metered, 'month-close': billed };
}

/** An invoice of an earlier release is a fact to the replay, as it is to a rebuild. Its amounts are checked apart. */
async function openBilling({ memory }: Start, snapshot: Snapshot, issued: IssuedDocuments): Promise<BillingReplay> {
  const books = memory['month-close'];
  const shard = await BillingShard.open(books);
  if (snapshot.sightings.length > 0 && (await shard.remember(issued.invoices.filter(isOfEarlierRelease))))
    books.apply(shard.drain());
  await issued.matchStored(books);
  return new BillingReplay(shard, books, snapshot, issued);
}

/** Replays one shard's usage in memory, and compares it with Redis and the issued documents. It writes nothing. */
export async function auditShard(
  deployment: Deployment,
  shard: number,
  options: AuditOptions = {},
): Promise<ShardAudit> {
  const { kafka, topics } = deployment;
  const start = await chooseStart(deployment, shard, options.from);
  const snapshots = start.amountsOnly ? undefined : await takeSnapshots(deployment, shard, start);
  const issued = await IssuedDocuments.read(deployment, shard);
  const position = snapshots?.windowing.last ?? (await deployment.store('windowing', shard).status()).position ?? 0;
  const end = await logEnd(deployment, shard, position);

  const billing = snapshots && (await openBilling(start, snapshots['month-close'], issued));
  const hasOtherRules = start.amountsOnly || (start.offset === 0 && issued.invoices.some(isOfEarlierRelease));
  const changes = hasOtherRules ? await RuleChanges.open(issued.invoices) : undefined;
  const store = start.memory.windowing;
  const processor = await WindowingProcessor.open(deployment, { partition: shard, store, figures: {} });
  const windowing = new WindowingReplay(
    processor,
    store,
    snapshots?.windowing,
    topics.feed,
    async (sequence, message) => {
      // A copy, since an engine keeps parts of a message and changes them.
      if (message && changes) await changes.take(structuredClone(message));
      await billing?.take(sequence, message);
    },
  );
  for await (const records of kafka.readRange(topics.usage, shard, start.offset, end)) {
    await windowing.take(records);
    options.onProgress?.(records.at(-1)?.offset ?? 0, position);
    // Invoices can be ahead of Redis, during a rebuild. The replay then goes on until it has met them.
    if (!changes && windowing.comparison.isDone && billing?.comparison.isDone && issued.isDone) break;
  }
  await windowing.comparison.finish();
  await billing?.comparison.finish();
  const debts = await checkDebts(deployment, shard).catch(({ message }: Error) => ({
    differences: [{ shard, account: null, where: 'debts', detail: `the accounts cannot be read: ${message}` }],
    unchecked: 0,
  }));
  return {
    start: start.offset,
    position,
    end,
    documents: snapshots ? snapshots.windowing.sightings.length + snapshots['month-close'].sightings.length : 0,
    invoices: issued.invoices.length,
    creditNotes: issued.creditNotes,
    amountsOnly: start.amountsOnly,
    differences: [
      ...(billing ? [...issued.finish(), ...differencesOf(shard, 'month-close', billing.comparison)] : []),
      ...differencesOf(shard, 'windowing', windowing.comparison),
      ...debts.differences,
    ],
    changes: changes?.finish() ?? [],
    debtsUnchecked: debts.unchecked,
  };
}
