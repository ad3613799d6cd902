import { isName, quote } from '@meterline/contracts';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { identify, type Caller, type Grant } from '../access.ts';
import type { Backend } from '../backends/backend.ts';
import { cached } from '../cached.ts';
import { Problem } from '../problem.ts';
import { noAccount, writerOf, type Route } from './route.ts';

export const PREFIX = '/api/v1';
const USUAL_BODY_BYTES = 64 * 1024;
const NO_QUERY = z.strictObject({});

type Request = FastifyRequest<{
  Params: Record<string, string | undefined>;
  Querystring: Record<string, unknown>;
  Body: Buffer | undefined;
}>;

/** Clients resolve `.` and `..` in a path even when escaped, so any account can also be named as `-?account=NAME`. */
function readTarget({ params, query }: Request): { account: string | undefined; query: unknown } {
  const { account: named, ...rest } = query;
  return params.account === '-' && typeof named === 'string'
    ? { account: named, query: rest }
    : { account: params.account, query };
}

function authorize({ scope = 'read', admitsTied }: Route, grants: readonly Grant[], request: Request): Caller {
  if (scope === 'none') return { scopes: [] };
  const caller = identify(grants, request.headers);
  if (scope !== 'any' && !caller.scopes.includes(scope))
    throw new Problem(403, `this needs a token with the ${scope} scope`);
  if (caller.account === undefined || admitsTied || scope === 'ingest') return caller;
  const { account } = readTarget(request);
  if (account === undefined) throw new Problem(403, 'this token may only read its own account');
  if (account !== caller.account) throw noAccount(account);
  return caller;
}

function readQuery(schema: z.ZodType, query: unknown): unknown {
  const parsed = schema.safeParse(query);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map((issue) =>
    issue.code === 'unrecognized_keys'
      ? `there is no parameter ${issue.keys.map(quote).join(' or ')}`
      : `${issue.path.join('.')} ${issue.message}`,
  );
  throw new Problem(400, [...new Set(problems)].join('; '));
}

export function registerRoutes(
  app: FastifyInstance,
  routes: readonly Route[],
  backend: Backend,
  grants: readonly Grant[],
): void {
  const summaries = cached(() => backend.views.summaries());
  const callers = new WeakMap<object, Caller>();
  for (const route of routes) {
    app.route({
      method: route.method ?? 'GET',
      url: PREFIX + route.path.replace(/\{(\w+)\}/g, ':$1'),
      bodyLimit: route.bodyBytes ?? USUAL_BODY_BYTES,
      // Before the body is read, so that a stranger cannot make the server hold one.
      async onRequest(request: Request) {
        callers.set(request, authorize(route, grants, request));
        if (route.method) writerOf(backend);
      },
      async handler(request: Request, reply) {
        const { params, headers, body = Buffer.alloc(0) } = request;
        const target = readTarget(request);
        if (target.account !== undefined && !isName(target.account)) throw noAccount(target.account);
        const query = readQuery(route.query ?? NO_QUERY, target.query);
        const caller = callers.get(request) ?? { scopes: [] };
        const account = target.account ?? '';
        const result = await route.handle({ backend, summaries, caller, account, params, query, headers, body });
        if (route.returns === 'html') reply.type('text/html; charset=utf-8');
        return reply.code(route.status ?? (route.returns ? 200 : 204)).send(result);
      },
    });
  }
}
