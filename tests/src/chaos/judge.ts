import { OUTPUT_TOPICS, type OutputEvent } from '@meterline/contracts';
import { readFrame, type Deployment } from '@meterline/deployment';
import { accountNames, visitAccounts, type MoneyEntry } from '@meterline/engine';
import { storedViews, type Stack } from '../support/index.ts';
import { HOLD_REASON } from './clients.ts';
import { exportJournal, type Billed } from './expected.ts';
import type { Line } from './fleet.ts';
import { Deliveries, differences, entriesIn, neverHappened, numberGaps, supersededCommits } from './verdict.ts';
import type { World } from './world.ts';

export interface Judgement {
  figures: Record<string, number>;
  /** By check, what is wrong. */
  checks: Record<string, string[]>;
}

async function* valuesOf({ kafka, shardNumbers }: Deployment, topic: string): AsyncGenerator<[number, Buffer]> {
  for (const shard of shardNumbers) {
    for await (const records of kafka.readRange(topic, shard, 0)) {
      for (const { value } of records) if (value) yield [shard, value];
    }
  }
}

async function readDeliveries(deployment: Deployment) {
  const [outputs, feed] = [new Deliveries(), new Deliveries()];
  for (const name of Object.values(OUTPUT_TOPICS)) {
    for await (const [, value] of valuesOf(deployment, deployment.topics[name])) {
      outputs.add((JSON.parse(String(value)) as OutputEvent).id, String(value));
    }
  }
  for await (const [shard, value] of valuesOf(deployment, deployment.topics.feed)) {
    const frame = readFrame(value);
    feed.add(`feed ${shard}, generation ${frame?.generation}, record ${frame?.sequence}`, String(value));
  }
  return { outputs, feed };
}

/** How many acts of each kind the workers have carried out, and what is wrong with their journals. */
async function readBooks(stack: Stack) {
  const views = storedViews(stack.deployment);
  const [accepted, problems]: [MoneyEntry[], string[]] = [[], []];
  await visitAccounts(views, await accountNames(views), async (view) => {
    const events = await view.moneyEvents();
    accepted.push(...events.filter(({ verdict }) => verdict?.status === 'accepted'));
    for (const problem of await view.checkJournal()) problems.push(`${view.name}: ${problem}`);
  });
  const holds = (await stack.outputs('warning.raised')).filter(({ data }) => data.code === 'invoice_held');
  const byHand = holds.filter(({ data }) => data.message.includes(HOLD_REASON));
  const notes = await stack.outputs('credit_note.issued');
  const acts = {
    'payments that name an invoice': accepted.filter(({ kind, invoice }) => kind === 'payment' && invoice).length,
    'write-offs': notes.filter(({ data }) => data.writeOff).length,
    'holds by hand': byHand.length,
    'holds by rule': holds.length - byHand.length,
    approvals: accepted.filter(({ kind }) => kind === 'approval').length,
    reissues: accepted.filter(({ kind }) => kind === 'reissue').length,
  };
  return { acts, problems };
}

/** Commits with outputs that left their owner's input offset where it was. */
function countSteps(lines: readonly Line[]): number {
  const offsets = new Map<string | undefined, number | undefined>();
  return lines.filter(({ msg, epoch, offset, outputs }) => {
    if (msg !== 'committed') return false;
    const isStep = outputs && offsets.get(epoch) === offset;
    offsets.set(epoch, offset);
    return isStep;
  }).length;
}

export async function judge({ stack, fleet, rollbacksMs }: World, billing: Promise<Billed>): Promise<Judgement> {
  const [{ outputs: expected, journal }, { outputs, feed }] = await Promise.all([
    billing,
    readDeliveries(stack.deployment),
  ]);
  const invoices = await stack.outputs('invoice.issued');
  const creditNotes = await stack.outputs('credit_note.issued');
  const { acts, problems } = await readBooks(stack);
  const entries = entriesIn(journal);
  const { lines } = fleet;
  const logged = (wanted: string) => lines.filter(({ msg }) => msg === wanted).length;
  const types = [...expected.values()].map((bytes) => /"type":"([^"]+)"/.exec(bytes)?.[1]);
  const count = (type: string) => types.filter((one) => one === type).length;
  const errors = lines.filter(({ level }) => level === 'error' || level === 'fatal');
  return {
    figures: {
      'settled hours': count('period.settled'),
      invoices: count('invoice.issued'),
      'invoices with a correction': invoices.filter(({ data }) => data.lines.some((line) => line.correctsPeriod))
        .length,
      'credit notes': creditNotes.length,
      ...acts,
      'journal entries': entries.size,
      'alert changes': count('alert.changed'),
      warnings: count('warning.raised'),
      'arrears changes': count('arrears.changed'),
      'outputs published again': outputs.repeats,
      commits: logged('committed'),
      'commits within a tick': countSteps(lines),
      'checkpoint halves written': logged('checkpoint written'),
      'checkpoint halves restored': logged('checkpoint restored'),
      'refused by the fence': lines.filter(({ reason }) => reason?.includes('another owner')).length,
      'refused by the position check': lines.filter(({ reason }) => reason?.includes('position has moved')).length,
    },
    checks: {
      "the outputs equal bill's": differences(expected, outputs.first),
      "the journals equal bill's": differences(entries, entriesIn(await exportJournal(stack.env))),
      'every journal adds up': problems,
      'every kind of act has happened': neverHappened(acts),
      'a repeated id has the same bytes': [...outputs.changed, ...feed.changed],
      'invoice and credit note numbers have no gap': [invoices, creditNotes].flatMap(numberGaps),
      'no superseded owner commits': supersededCommits(lines, rollbacksMs),
      'no worker crashes or raises an alarm': [
        ...fleet.crashes,
        ...errors.map(({ msg, reason = '' }) => `${msg} ${reason}`),
      ],
    },
  };
}
