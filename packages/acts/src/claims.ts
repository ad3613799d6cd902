// The workers remember every money event's id for good. Until they have read one, a claim in Redis stands in for that.
import { createHash } from 'node:crypto';
import type { Deployment } from '@meterline/deployment';

/** The first request that came with an id, and the event that it was sent as. */
export interface Claim {
  request: MoneyRequest;
  json: string;
}

/** What a caller asked for, without what it left to the defaults. */
export interface MoneyRequest {
  amount?: string | undefined;
  invoice?: number | undefined;
  reason?: string | undefined;
  description?: string | undefined;
  writeOff?: true | undefined;
  time?: number | undefined;
}

/** An id is unique within the account, the kind of event and the source. */
export type ClaimName = readonly [account: string, kind: string, source: string, id: string];

export interface Claims {
  find(name: ClaimName): Promise<Claim | undefined>;
  /** Returns the claim that holds, which is another if that came first. */
  make(name: ClaimName, claim: Claim): Promise<Claim>;
}

const KEPT_SECONDS = 86_400;

export function redisClaims({ redis, settings: { namespace } }: Deployment): Claims {
  const keyOf = (name: ClaimName) =>
    `${namespace}:{${namespace}:claims}:${createHash('sha256').update(JSON.stringify(name)).digest('base64url')}`;
  const find = async (name: ClaimName) => {
    const text = await redis.get(keyOf(name));
    return text === null ? undefined : (JSON.parse(text) as Claim);
  };
  return {
    find,
    async make(name, claim) {
      const isFirst = await redis.set(keyOf(name), JSON.stringify(claim), 'EX', KEPT_SECONDS, 'NX');
      return isFirst ? claim : ((await find(name)) ?? claim);
    },
  };
}
