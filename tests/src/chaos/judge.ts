import { OUTPUT_TOPICS, type OutputEvent } from '@meterline/contracts';
import { readFrame, type Deployment } from '@meterline/deployment';
import type { Line } from './fleet.ts';
import { Deliveries, differences, numberGaps, supersededCommits } from './verdict.ts';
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

export async function judge(
  { stack, fleet, rollbacksMs }: World,
  billing: Promise<Map<string, string>>,
): Promise<Judgement> {
  const [expected, { outputs, feed }] = await Promise.all([billing, readDeliveries(stack.deployment)]);
  const invoices = await stack.outputs('invoice.issued');
  const creditNotes = await stack.outputs('credit_note.issued');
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
