// One process of a Node rival. Arguments: which rival, the job file, this process's number, and how many there are.
import { readFileSync } from 'node:fs';
import avsc from 'avsc';
import schemaText from '../../../schemas/usage-event.avsc?raw';
import { nowMs } from '../harness/timing.ts';
import type { UsageEvent } from '../workloads/events.ts';
import { fetchWithKafkajs, fetchWithReader } from './fetchers.ts';
import type { Job, NodeRival, Records, Report } from './job.ts';
import { redisSums } from './redis-sums.ts';

const CONFLUENT_HEADER_BYTES = 5;
/** Long enough to hide the round trip, and short enough to die in the young generation. */
const PIPELINE_EVENTS = 250;
const REPORT_EVERY_MS = 20;

const [kind, jobFile, lane, lanes] = process.argv.slice(2) as [NodeRival, string, string, string];
const job = JSON.parse(readFileSync(jobFile, 'utf8')) as Job;
const avro = avsc.Type.forSchema(JSON.parse(schemaText) as avsc.Schema);
const decode = (value: Buffer) =>
  (job.format === 'avro'
    ? avro.decode(value, CONFLUENT_HEADER_BYTES).value
    : JSON.parse(value.toString())) as UsageEvent;

const report: Report = { atMs: 0, events: 0 };

function tell(everyMs = REPORT_EVERY_MS): void {
  if (nowMs() - report.atMs < everyMs) return;
  report.atMs = nowMs();
  console.log(JSON.stringify(report));
}

function onlyDecode(records: Records): void {
  for (const { key, value } of records) if (key && value && decode(value).subject) report.events++;
  tell();
}

function sumInRedis(): (records: Records) => Promise<void> {
  const sum = redisSums(job);
  return async (records) => {
    for (let from = 0; from < records.length; from += PIPELINE_EVENTS) {
      const events: UsageEvent[] = [];
      for (const { key, value } of records.slice(from, from + PIPELINE_EVENTS)) {
        if (key && value) events.push(decode(value));
      }
      await sum(events);
      report.events += events.length;
      tell();
    }
  };
}

// It stays until the harness has read its CPU time, and no longer than the harness.
process.stdin.on('end', () => process.exit()).resume();
const partitions = [...job.ends.keys()].filter((partition) => partition % Number(lanes) === Number(lane));
const fetchAll = kind === 'ceiling-kafkajs' ? fetchWithKafkajs : fetchWithReader;
await fetchAll(job, partitions, kind === 'per-event-redis' ? sumInRedis() : onlyDecode);
report.finished = true;
tell(0);
