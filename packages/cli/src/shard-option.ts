import type { Deployment } from '@meterline/deployment';
import { Option } from 'commander';
import { wholeNumberArgument } from './options.ts';

export const shardOption = () =>
  new Option('--shard <number>', 'only this shard').argParser(wholeNumberArgument(0, 1023));

export function chosenShards({ shards, shardNumbers }: Deployment, only: number | undefined): number[] {
  if (only !== undefined && only >= shards) throw new Error(`the shards are 0 to ${shards - 1}`);
  return only === undefined ? shardNumbers : [only];
}
