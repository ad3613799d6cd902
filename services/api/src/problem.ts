import { STATUS_CODES } from 'node:http';
import { quote } from '@meterline/contracts';
import type { FastifyReply } from 'fastify';
import type { ProblemBody } from './responses.ts';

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

export const noAccount = (account: string) => new Problem(404, `there is no account ${quote(account)}`);

export function sendProblem(reply: FastifyReply, { status, message: detail, errors }: Problem): FastifyReply {
  const body: ProblemBody = { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, detail, errors };
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  if (status === 503) reply.header('retry-after', '1');
  // As bytes, or a charset is appended, and OpenMeter's clients compare the type as a whole.
  return reply
    .code(status)
    .type('application/problem+json')
    .send(Buffer.from(JSON.stringify(body)));
}
