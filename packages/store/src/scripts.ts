import type { Cluster, Redis } from 'ioredis';
import acknowledge from './lua/acknowledge.lua?raw';
import alarm from './lua/alarm.lua?raw';
import changed from './lua/changed.lua?raw';
import checkKeys from './lua/check-keys.lua?raw';
import claim from './lua/claim.lua?raw';
import commit from './lua/commit.lua?raw';
import listKeys from './lua/list-keys.lua?raw';
import read from './lua/read.lua?raw';

const SCRIPTS = { acknowledge, alarm, changed, checkKeys, claim, commit, listKeys, read };

type Argument = string | number | Buffer;

/** Runs one of the scripts in `lua`. With `asBytes`, the strings of its answer are buffers. */
export function runScript<Answer = string>(
  redis: Redis | Cluster,
  name: keyof typeof SCRIPTS,
  keys: readonly string[],
  args: readonly Argument[],
  { asBytes = false } = {},
): Promise<Answer> {
  const command = `meterline:${name}`;
  if (!(command in redis)) redis.defineCommand(command, { lua: SCRIPTS[name] });
  const call = Reflect.get(redis, asBytes ? `${command}Buffer` : command) as (all: Argument[]) => Promise<Answer>;
  return call.call(redis, [keys.length, ...keys, ...args]);
}

/** Redis does not hold what this owner believes: another took over (`fenced`), or writes were lost (`moved`). */
export class Refused extends Error {
  constructor(readonly answer: string) {
    super(answer === 'fenced' ? 'the partition has another owner, or Redis lost it' : 'the stored position has moved');
  }
}

export function checkAnswer(answer: string): void {
  if (answer !== 'ok') throw new Refused(answer);
}
