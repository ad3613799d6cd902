import { BillingShard } from '@meterline/engine';
import type { Deployment } from '@meterline/deployment';
import type { Role } from '@meterline/store';
import { WindowingProcessor } from '@meterline/windowing';
import { ChangedPeriods, type ChangedPeriod } from './changed-periods.ts';
import type { Comparison } from './comparison.ts';
import { IssuedDocuments, type Difference } from './issued.ts';
import { checkJournals, checkLedgerMonths } from './journals.ts';
import { accountOf } from './meaning.ts';
import { BillingReplay, WindowingReplay } from './replay.ts';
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
  changes: ChangedPeriod[];
  /** Accounts whose journal could not be checked, because it changed during every read. */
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

async function openBilling(
  { memory }: Start,
  snapshot: Snapshot | undefined,
  issued: IssuedDocuments,
): Promise<BillingReplay> {
  const books = memory['month-close'];
  const shard = await BillingShard.open(books);
  // Month-close stores the facts with its first commit.
  if (snapshot?.sightings.length !== 0 && (await shard.remember(issued.facts))) books.apply(shard.drain());
  await issued.matchStored(books);
  const changes = new ChangedPeriods(shard, new Set(issued.facts.map(({ subject }) => subject)));
  return new BillingReplay(shard, books, snapshot, issued, changes);
}

/** Redis's journals are checked where they lie. Its monthly sums move all the time, so the replay's stand in for them. */
async function checkBooks(deployment: Deployment, shard: number, { memory }: Start, { shard: billing }: BillingReplay) {
  const { problems, unchecked } = await checkJournals(deployment.storesOf(shard));
  // An account that has just moved to this shard is not in its sums yet.
  if (billing.accountNames.every((name) => billing.stateOf(name)?.registered))
    problems.push(...(await checkLedgerMonths({ windowing: memory.windowing, monthClose: memory['month-close'] })));
  return { problems, unchecked };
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
  const issued = await IssuedDocuments.read(deployment, shard, { areAllFacts: start.amountsOnly });
  const position = snapshots?.windowing.last ?? (await deployment.store('windowing', shard).status()).position ?? 0;
  const end = await logEnd(deployment, shard, position);

  const billing = await openBilling(start, snapshots?.['month-close'], issued);
  const store = start.memory.windowing;
  const processor = await WindowingProcessor.open(deployment, { partition: shard, store, figures: {} });
  const windowing = new WindowingReplay(processor, store, snapshots?.windowing, topics.feed, (sequence, message) =>
    billing.take(sequence, message),
  );
  const mayEndEarly = snapshots && issued.facts.length === 0;
  for await (const records of kafka.readRange(topics.usage, shard, start.offset, end)) {
    await windowing.take(records);
    options.onProgress?.(records.at(-1)?.offset ?? 0, position);
    // Invoices can be ahead of Redis, during a rebuild. The replay then goes on until it has met them.
    if (mayEndEarly && windowing.comparison.isDone && billing.comparison.isDone && issued.isDone) break;
  }
  await windowing.comparison.finish();
  await billing.comparison.finish();
  billing.comparison.store();
  const books = await checkBooks(deployment, shard, start, billing).catch(({ message }: Error) => ({
    problems: [{ account: null, where: 'journals', detail: `the accounts cannot be read: ${message}` }],
    unchecked: 0,
  }));
  return {
    start: start.offset,
    position,
    end,
    documents: snapshots ? snapshots.windowing.sightings.length + snapshots['month-close'].sightings.length : 0,
    invoices: issued.invoices,
    creditNotes: issued.creditNotes,
    amountsOnly: start.amountsOnly,
    differences: [
      ...issued.finish(billing.shard),
      ...differencesOf(shard, 'month-close', billing.comparison),
      ...differencesOf(shard, 'windowing', windowing.comparison),
      ...books.problems.map((problem) => ({ shard, ...problem })),
    ],
    changes: await billing.changes.finish(),
    debtsUnchecked: books.unchecked,
  };
}
