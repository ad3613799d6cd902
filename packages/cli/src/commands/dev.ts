import type { Command } from 'commander';
import { print } from '../terminal.ts';

const KEEP_ALIVE_MS = 60_000;

async function run({ serversOnly, registry }: { serversOnly?: boolean; registry?: boolean }): Promise<void> {
  const stopped = (await import('@meterline/runtime')).untilStopped();
  const servers = await (await import('@meterline/servers')).startServers({ registry });
  const keepAlive = setInterval(() => undefined, KEEP_ALIVE_MS);
  try {
    if (!serversOnly) return await (await import('../dev.ts')).runDemo(servers.env, stopped);
    const { kafkaBrokers, redisUrl, schemaRegistryUrl } = servers;
    await print(JSON.stringify({ kafkaBrokers, redisUrl, schemaRegistryUrl }));
    await stopped;
  } finally {
    clearInterval(keepAlive);
    await servers.stop();
  }
}

export function addDev(program: Command): void {
  program
    .command('dev')
    .description('start real Kafka and Redis, the services and a simulated fleet; nothing is kept')
    .option('--servers-only', 'start only the servers, and print their addresses as one line of JSON')
    .option('--registry', 'also start a schema registry')
    .action(run);
}
