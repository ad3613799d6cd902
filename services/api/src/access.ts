import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isIPv4 } from 'node:net';
import type { Scope } from '@meterline/contracts/responses';
import { Problem } from './problem.ts';

export interface Caller {
  /** The name under which its edits appear in the configuration's history. */
  name: string;
  scopes: Scope[];
  /** Set for a token that may read only this account. */
  account?: string | undefined;
}

/** A token, kept only as its digest, and what it allows. */
export interface Grant extends Caller {
  digest: Buffer;
}

/** A token that is tied to an account may be the customer's, who must not see the seller's own notes and checks. */
export const isOperator = ({ account }: Caller) => account === undefined;

export const ALL_SCOPES: Scope[] = ['ingest', 'read', 'admin'];

export const digestOf = (token: string) => createHash('sha256').update(token).digest();

export function isLoopback(host: string): boolean {
  return ['localhost', '::1', '[::1]'].includes(host.toLowerCase()) || (isIPv4(host) && host.startsWith('127.'));
}

function bearer(grants: readonly Grant[], authorization = ''): Caller {
  const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
  if (token === undefined) throw new Problem(401, 'a token is needed: send "Authorization: Bearer TOKEN"');
  const digest = digestOf(token);
  // Every grant is compared, so that the response time does not reveal which one matched.
  const found = grants.filter((grant) => timingSafeEqual(grant.digest, digest));
  const [first] = found;
  if (!first) throw new Problem(401, 'the token is not valid');
  const scopes = ALL_SCOPES.filter((scope) => found.some((grant) => grant.scopes.includes(scope)));
  const { name } = found.find((grant) => grant.scopes.includes('admin')) ?? first;
  return { name, scopes, account: found.find(({ account }) => account !== undefined)?.account };
}

/** With no tokens, whoever is on this machine may do anything. */
export function identify(grants: readonly Grant[], { authorization }: IncomingHttpHeaders): Caller {
  return grants.length === 0 ? { name: 'local', scopes: ALL_SCOPES } : bearer(grants, authorization);
}

/** With no tokens, keeps out the web pages that a browser on this machine has open. */
export function checkLocal(method: string, headers: IncomingHttpHeaders): void {
  const { host = '', origin, 'sec-fetch-site': site = 'none' } = headers;
  if (!isLoopback(host.replace(/:\d+$/, ''))) {
    throw new Problem(403, 'with no tokens set, the Host header must be localhost or a loopback address');
  }
  if (method === 'GET' || method === 'HEAD') return;
  if ((origin !== undefined && origin !== `http://${host}`) || (site !== 'none' && site !== 'same-origin')) {
    throw new Problem(403, 'with no tokens set, cross-origin writes are refused');
  }
}
