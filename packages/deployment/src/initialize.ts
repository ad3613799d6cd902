import { SettingsError, type Log } from '@meterline/runtime';
import { checkRedis, refuseEviction } from '@meterline/store';
import { Connections, requireSecret } from './connections.ts';
import { controlMessage } from './control.ts';
import { Deployment } from './deployment.ts';
import { cannotGoLive, isAheadOfRealTime, readManualClock } from './manual-time.ts';
import type { Settings } from './settings.ts';
import { checkTopics, createMissingTopics } from './topic-setup.ts';
import { zoneDataProblems } from './zone-data.ts';

const DEFAULT_SHARDS = 8;

/** Tells the shards which clock is meant, so that a replay needs no setting to judge what is late or in the future. */
export async function announceClock(deployment: Deployment): Promise<void> {
  const mode = deployment.settings.clock;
  const clock = mode === 'wall' ? await readManualClock(deployment) : undefined;
  if (clock !== undefined && isAheadOfRealTime(clock)) throw new SettingsError(cannotGoLive(clock));
  await deployment.sendControl(() => [{ type: 'clock', mode, sentAtMs: Date.now() }]);
}

/** Creates what is missing and checks the rest. Safe to repeat. */
export const initialize = (settings: Settings, log: Log, wantedShards?: number) =>
  createNamespace(settings, log, wantedShards, announceClock);

/** Without `finish`, the usage topic is left empty. */
export async function createNamespace(
  settings: Settings,
  log: Log,
  wantedShards?: number,
  finish?: typeof announceClock,
) {
  requireSecret(settings);
  const connections = await Connections.open(settings, log);
  try {
    const { kafka, topics, signer, producer, avro, redis } = connections;
    await refuseEviction(redis);
    const fixed = await connections.readShards();
    const planned = fixed ?? wantedShards ?? (await kafka.partitionCount(topics.usage)) ?? DEFAULT_SHARDS;
    const warnings = [
      ...(await createMissingTopics(connections, planned)),
      ...(await checkTopics(connections, planned)),
      ...(await checkRedis(redis)),
    ];
    if (!fixed) await producer.send([controlMessage(signer, topics.config, 0, { type: 'manifest', shards: planned })]);
    // Of two that race, the first manifest counts.
    const shards = fixed ?? (await connections.readShards()) ?? planned;
    if (wantedShards !== undefined && wantedShards !== shards) {
      throw new SettingsError(
        `namespace ${settings.namespace} has ${shards} shards, and that cannot be changed in place: see "meterline reshard"`,
      );
    }
    const schemaId = await avro?.register(topics.usage);
    const deployment = new Deployment(connections, shards);
    warnings.push(...((await avro?.requireCompatibility(topics.usage)) ?? []), ...(await zoneDataProblems(deployment)));
    await finish?.(deployment);
    return { shards, topics: Object.values(topics), schemaId, warnings };
  } finally {
    await connections.close();
  }
}
