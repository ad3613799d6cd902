import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import type { Scope } from '@meterline/contracts/responses';
import type { AccountView } from '@meterline/engine';
import type { z } from 'zod';
import type { Caller } from '../access.ts';
import type { Backend } from '../backends/backend.ts';
import { noAccount } from '../problem.ts';
import type { Caches } from '../caches/index.ts';

export interface Call<Query = unknown> {
  backend: Backend;
  caches: Caches;
  caller: Caller;
  /** The account in the path, if there is one. */
  account: string;
  params: Record<string, string | undefined>;
  query: Query;
  headers: IncomingHttpHeaders;
  body: Buffer;
  setHeader(name: string, value: string): void;
  /** Replaces the route's usual status. */
  setStatus(status: 200 | 202): void;
}

type Returns = z.ZodType | keyof typeof FILE_TYPES | undefined;

type BodyOf<Answer extends Returns> = Answer extends z.ZodType
  ? z.infer<Answer>
  : Answer extends string
    ? string | Uint8Array | Readable
    : unknown;

/** One operation. The server and the OpenAPI document are both made from these. */
export interface Route<Query = unknown, Answer extends Returns = Returns> {
  id: string;
  method?: 'POST' | 'PUT';
  /** Below /api/v1. */
  path: string;
  summary: string;
  /** `read` by default. `any` takes every valid token, and `none` needs none. */
  scope?: Scope | 'any' | 'none';
  /** Lets a token that is tied to one account call a route that has no {account} in its path. */
  allowsAccountToken?: true;
  /** Set where its answer does not come from the accounts in Redis. Other routes answer 503 while those are replayed. */
  worksDuringReplay?: true;
  query?: z.ZodType<Query>;
  /** The name of the request body's schema, by media type. */
  accepts?: Record<string, string>;
  bodyBytes?: number;
  /** How many requests it serves at once. A body smaller than `bodyBytes` counts as a fraction of a request. */
  atOnce?: number;
  /** After this long the client gets 503. */
  limitMs?: number;
  /** The request headers that it reads, and `ETag` if it sets that on its answer. */
  headers?: readonly ('ETag' | 'If-Match' | 'Idempotency-Key' | 'Prefer')[];
  /** The schema of its answer, or the kind of file that it gives. Left out, it answers 204. */
  returns?: Answer;
  /** The usual status of a success, if it is not 200. A dry run always answers 200. */
  status?: number;
  handle(call: Call<Query>): BodyOf<Answer> | Promise<BodyOf<Answer>>;
}

export const PREFIX = '/api/v1';

export const FILE_TYPES = {
  html: 'text/html; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  hledger: 'text/plain; charset=utf-8',
  pdf: 'application/pdf',
};

/** Checks the handler against the route's own `query` and `returns`. */
export const route = <Query, Answer extends Returns = undefined>(definition: Route<Query, Answer>): Route => definition;

export async function readAccount<T extends object>(
  call: Call,
  query: (view: AccountView) => T | Promise<T>,
): Promise<T> {
  const result = await call.backend.views.read(call.account, query);
  if (!result) throw noAccount(call.account);
  return result;
}

/** Sets the name of a download. It is not escaped, so it must not hold a user's text. */
export const nameFile = ({ setHeader }: Call, name: string) =>
  setHeader('content-disposition', `inline; filename="${name}"`);
