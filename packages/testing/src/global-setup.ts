import { delimiter, dirname } from 'node:path';
import { fetchRegistry, findTool, startServers } from '@meterline/servers';

/** Starts Kafka and Redis once for all integration tests, whose processes inherit this one's environment. */
export default async function setup(): Promise<() => Promise<void>> {
  const redis = process.env.METERLINE_TEST_REDIS;
  if (redis && redis !== 'cluster') throw new Error(`METERLINE_TEST_REDIS is "${redis}"; its only value is "cluster"`);
  // With an empty cache these take minutes, which must not count against the first test that needs them.
  await fetchRegistry();
  await findTool('promtool');
  await findTool('redis-cli');
  if (!process.env.CHROMIUM_PATH) await findTool('chromium');
  process.env.PATH += delimiter + dirname(await findTool('kcat'));
  const servers = await startServers({ redisCluster: redis === 'cluster' });
  Object.assign(process.env, servers.env);
  return servers.stop;
}
