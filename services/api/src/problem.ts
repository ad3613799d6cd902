import { STATUS_CODES } from 'node:http';
import { unknownAccount, type Refusal, type RefusalKind } from '@meterline/contracts';
import type { ProblemBody } from '@meterline/contracts/responses';
import type { FastifyReply } from 'fastify';

/** A request that is refused. Its message is for the client. */
export class Problem extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly errors?: ProblemBody['errors'],
  ) {
    super(detail);
  }
}

const REFUSAL_STATUS: Record<RefusalKind, number> = {
  invalid: 400,
  'not-found': 404,
  'read-only': 405,
  conflict: 409,
  unavailable: 503,
};

export const problemOf = ({ kind, message }: Refusal) => new Problem(REFUSAL_STATUS[kind], message);

export const noAccount = (account: string) => problemOf(unknownAccount(account));

export function sendProblem(reply: FastifyReply, { status, message: detail, errors }: Problem): FastifyReply {
  const body: ProblemBody = { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, detail, errors };
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  if (status === 503) reply.header('retry-after', '1');
  // Sent as bytes, because Fastify would add a charset to text, and OpenMeter's clients need this exact type.
  return reply
    .code(status)
    .type('application/problem+json')
    .send(Buffer.from(JSON.stringify(body)));
}
