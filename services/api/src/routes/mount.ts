import { writerOf } from '@meterline/acts';
import { isName, quote } from '@meterline/contracts';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { identify, type Caller, type Grant } from '../access.ts';
import type { Backend } from '../backends/backend.ts';
import { mediaType } from '../body.ts';
import { Problem, noAccount } from '../problem.ts';
import type { Caches } from '../caches/index.ts';
import { ReplayGuard } from '../replay.ts';
import { within } from '../within.ts';
import { Gate, type Pass } from './gate.ts';
import { FILE_TYPES, PREFIX, type Call, type Route } from './route.ts';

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

function authorize({ scope = 'read', allowsAccountToken }: Route, grants: readonly Grant[], request: Request): Caller {
  if (scope === 'none') return { name: 'nobody', scopes: [] };
  const caller = identify(grants, request.headers);
  if (scope !== 'any' && !caller.scopes.includes(scope))
    throw new Problem(403, `this needs a token with the ${scope} scope`);
  if (caller.account === undefined || allowsAccountToken || scope === 'ingest') return caller;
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

/** Ingest checks the media type itself, because an event in binary mode may have none. */
function checkBodyHeaders({ accepts, scope }: Route, { headers }: Request): void {
  if ((headers['content-encoding'] ?? 'identity') !== 'identity')
    throw new Problem(415, 'the body must not be compressed');
  const types = Object.keys(accepts ?? {});
  if (scope === 'ingest' || !accepts || types.includes(mediaType(headers))) return;
  throw new Problem(415, `the Content-Type must be ${types.join(' or ')}`);
}

async function run(
  route: Route,
  request: Request,
  replayGuard: ReplayGuard,
  shared: Pick<Call, 'backend' | 'caches' | 'caller' | 'setHeader' | 'setStatus'>,
): Promise<unknown> {
  const { params, headers, body = Buffer.alloc(0) } = request;
  const target = readTarget(request);
  if (target.account !== undefined && !isName(target.account)) throw noAccount(target.account);
  const query = readQuery(route.query ?? NO_QUERY, target.query);
  if (!route.worksDuringReplay) await replayGuard.check(target.account, route.method !== undefined);
  return route.handle({ ...shared, account: target.account ?? '', params, query, headers, body });
}

export function mountRoutes(
  app: FastifyInstance,
  routes: readonly Route[],
  { backend, caches }: { backend: Backend; caches: Caches },
  grants: readonly Grant[],
): void {
  const admitted = new WeakMap<Request, { caller: Caller; pass: Pass }>();
  const replayGuard = new ReplayGuard(backend);
  for (const route of routes) {
    const { method = 'GET', bodyBytes = USUAL_BODY_BYTES, atOnce = 256, limitMs = 30_000 } = route;
    const gate = new Gate(atOnce);
    app.route({
      method,
      url: PREFIX + route.path.replace(/\{(\w+)\}/g, ':$1'),
      bodyLimit: bodyBytes,
      // This runs before the body is read, so a request that is unauthorized or over the limit takes no memory for it.
      async onRequest(request: Request, reply) {
        const caller = authorize(route, grants, request);
        if (route.method) {
          writerOf(backend);
          checkBodyHeaders(route, request);
        }
        const pass = gate.enter(route.accepts ? Number(request.headers['content-length'] ?? bodyBytes) / bodyBytes : 1);
        reply.raw.once('close', () => pass.leave());
        admitted.set(request, { caller, pass });
      },
      async handler(request: Request, reply) {
        const entry = admitted.get(request);
        if (!entry) throw new Error('the request was not admitted');
        const setHeader = (name: string, value: string) => void reply.header(name, value);
        let status = request.query.dryRun === 'true' ? undefined : route.status;
        const setStatus = (chosen: number) => void (status = chosen);
        const work = run(route, request, replayGuard, { backend, caches, caller: entry.caller, setHeader, setStatus });
        entry.pass.stayFor(work);
        const result = await within(limitMs, work);
        if (typeof route.returns === 'string') reply.type(FILE_TYPES[route.returns]);
        return reply.code(status ?? (route.returns ? 200 : 204)).send(result);
      },
    });
  }
}
