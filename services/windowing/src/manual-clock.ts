import { isAvro, withSchemaIds } from '@meterline/avro';
import { CONTROL_HEADER, readBacklog, type Deployment, type PartitionBacklog } from '@meterline/deployment';
import { SettingsError } from '@meterline/runtime';
import { toOutgoing } from '@meterline/store';
import { decodeRecord } from './decode.ts';
import { forwardedMessage } from './forwarding.ts';

async function forwardStrays(deployment: Deployment, backlog: PartitionBacklog, onRead: (records: number) => void) {
  const { kafka, topics, avro, producer } = deployment;
  const { partition, published, start, end } = backlog;
  let unread = false;
  for await (const fetched of kafka.readRange(topics.usage, partition, Math.max(published, start), end)) {
    const records = withSchemaIds(fetched);
    await avro?.prepare(records);
    unread ||= !avro && records.some(({ value }) => isAvro(value));
    const strays = records.flatMap((record) => {
      const event = record.headers?.[CONTROL_HEADER] ? undefined : decodeRecord(record, avro);
      if (!event || event.kind === 'rejected' || deployment.homeOf(event.account) === partition) return [];
      return [toOutgoing(forwardedMessage(deployment, partition, record, event.account))];
    });
    await producer.send(strays);
    onRead(records.length);
  }
  if (unread) {
    const advice = 'set METERLINE_SCHEMA_REGISTRY_URL, or Avro records outside their home partition arrive late';
    deployment.log.warn({ partition }, advice);
  }
}

/**
 * Appends a manual tick to every shard. Records that no worker has read yet may be in the wrong partition, and would
 * reach their home behind the tick and so be late. So they are forwarded here first; home drops the workers' repeats.
 */
export async function advanceClock(
  deployment: Deployment,
  to: number,
  onProgress?: (read: number, of: number) => void,
) {
  if (deployment.settings.clock !== 'manual')
    throw new SettingsError('only a manual clock can be set: set METERLINE_CLOCK=manual');
  const backlog = await readBacklog(deployment, 'windowing');
  if (backlog.some(({ figures }) => figures.live)) {
    throw new SettingsError(
      `namespace ${deployment.settings.namespace} has run on the wall clock, so its clock cannot be set`,
    );
  }
  const unread = backlog.reduce((sum, { end, published }) => sum + end - published, 0);
  let read = 0;
  for (const partition of backlog)
    await forwardStrays(deployment, partition, (count) => onProgress?.((read += count), unread));
  await deployment.sendControl(() => [{ type: 'manual-tick', to, sentAtMs: Date.now() }]);
}
