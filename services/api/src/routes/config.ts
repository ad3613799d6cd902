import { RESULTS, applyAccount, applyDocument, datedEdits, readVersion, revert, rollBack } from '@meterline/acts';
import { DEFAULT_CATALOG, isObject, resolveAccount, type AccountDocument, type Config } from '@meterline/contracts';
import { VersionedAccountConfig, VersionedConfig } from '@meterline/contracts/responses';
import { toConfig } from '@meterline/deployment';
import { FileError, parseConfigText, parseDocument } from '@meterline/files';
import { z } from 'zod';
import { isOperator } from '../access.ts';
import { bodyText, parseJson } from '../body.ts';
import { Problem } from '../problem.ts';
import { etagOf } from './etags.ts';
import { cursor, dryRun, flag, from, instant, limit, writeOptions } from './parameters.ts';
import { withVerdict } from './prefer.ts';
import { readAccount, route, type Call } from './route.ts';

const editQuery = z.strictObject({ dryRun, from });
const documentQuery = editQuery.extend({
  prune: flag('Also removes the accounts that were written one by one, and that the document leaves out.'),
});

const WRITE = {
  scope: 'admin',
  headers: ['If-Match', 'Prefer'],
  limitMs: 120_000,
  returns: RESULTS.ConfigResult,
} as const;
const DOCUMENT = {
  ...WRITE,
  accepts: { 'application/json': 'Config', 'application/yaml': 'Config' },
  bodyBytes: 64 * 2 ** 20,
  atOnce: 2,
};

function parsed<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof FileError ? new Problem(400, error.message) : error;
  }
}

const configIn = ({ body }: Call): Config => parsed(() => parseConfigText(bodyText(body), 'body'));
const notApplied = () => new Problem(404, 'no configuration has been applied');

function versionIn({ params: { version = '' } }: Call): number {
  if (/^\d{1,15}$/.test(version)) return Number(version);
  throw new Problem(404, 'a version is a whole number');
}

export const configRoutes = [
  route({
    id: 'getConfig',
    path: '/config',
    summary: 'Read the whole configuration',
    worksDuringReplay: true,
    atOnce: 4,
    returns: VersionedConfig,
    headers: ['ETag'],
    handle: ({ backend, setHeader }) =>
      backend.config.read(async (snapshot) => {
        const { version, catalog, accounts } = snapshot;
        if (!catalog) throw notApplied();
        setHeader('etag', etagOf(version));
        const records = [...(await accounts())];
        return { version, config: toConfig(catalog, records), dated: await datedEdits(snapshot) };
      }),
  }),
  route({
    ...DOCUMENT,
    id: 'putConfig',
    method: 'PUT',
    path: '/config',
    summary: 'Write the whole configuration',
    query: documentQuery,
    handle: (call) =>
      withVerdict(call, applyDocument(call.backend, configIn(call), { ...call.query, ...writeOptions(call) })),
  }),
  route({
    id: 'getCatalog',
    path: '/catalog',
    summary: 'Read the configuration without its accounts',
    worksDuringReplay: true,
    returns: VersionedConfig,
    headers: ['ETag'],
    handle: ({ backend, setHeader }) =>
      backend.config.read(({ catalogVersion, catalog }) => {
        if (!catalog) throw notApplied();
        setHeader('etag', etagOf(catalogVersion));
        return { version: catalogVersion, config: catalog };
      }),
  }),
  route({
    ...DOCUMENT,
    id: 'putCatalog',
    method: 'PUT',
    path: '/catalog',
    summary: 'Write the configuration without its accounts. A sign-up does not change its ETag',
    query: editQuery,
    handle(call) {
      const config = configIn(call);
      if (config.accounts) throw new Problem(400, 'a catalog has no accounts: leave the key out, or use /config');
      return withVerdict(
        call,
        applyDocument(call.backend, config, { ...call.query, ...writeOptions(call), matching: 'catalogVersion' }),
      );
    },
  }),
  route({
    id: 'listConfigVersions',
    path: '/config/versions',
    summary: 'List what changed, when and by whom, newest first',
    worksDuringReplay: true,
    query: z.strictObject({ limit: limit(20, 200), cursor: cursor(/^\d{1,15}$/) }),
    returns: RESULTS.ConfigHistory,
    headers: ['ETag'],
    async handle({ backend, query, setHeader }) {
      const versions = await backend.config.history(query.limit, query.cursor ? Number(query.cursor) : undefined);
      if (!query.cursor) setHeader('etag', etagOf(versions[0]?.version ?? 0));
      const previous = versions.at(-1)?.previous;
      return { versions, next: previous ? String(previous) : null };
    },
  }),
  route({
    id: 'getConfigVersion',
    path: '/config/versions/{version}',
    summary: 'Read the whole configuration as a version left it',
    worksDuringReplay: true,
    atOnce: 2,
    limitMs: 120_000,
    returns: VersionedConfig,
    async handle(call) {
      const version = versionIn(call);
      const config = await readVersion(call.backend, version);
      return {
        version,
        config,
        dated: await call.backend.config.read((snapshot) => datedEdits(snapshot, { version })),
      };
    },
  }),
  route({
    ...WRITE,
    id: 'rollBackConfig',
    method: 'POST',
    path: '/config/versions/{version}/rollback',
    summary: 'Undo the edits after a version, and keep the acts',
    atOnce: 2,
    query: z.strictObject({
      dryRun,
      from: instant('Brings the version back only from then on. By default, the past is corrected too.'),
      prune: flag('Also undoes what was written for single accounts.'),
    }),
    handle: (call) =>
      withVerdict(call, rollBack(call.backend, versionIn(call), { ...call.query, ...writeOptions(call) })),
  }),
  route({
    ...WRITE,
    id: 'revertConfig',
    method: 'POST',
    path: '/config/versions/{version}/revert',
    summary: 'Undo one version, as if it had never been applied',
    atOnce: 2,
    query: z.strictObject({ dryRun }),
    handle: (call) => withVerdict(call, revert(call.backend, versionIn(call), writeOptions(call))),
  }),
  route({
    id: 'getAccountConfig',
    path: '/accounts/{account}/config',
    summary: "Read one account's configuration",
    returns: VersionedAccountConfig,
    headers: ['ETag'],
    handle: (call) =>
      call.backend.config.read(async ({ version, catalog = DEFAULT_CATALOG, account }) => {
        const record = await account(call.account);
        const written: AccountDocument = record?.config ?? (await readAccount(call, () => ({})));
        // The rules by which its invoices are held are not for the customer.
        const hidden = isOperator(call.caller) ? {} : { review: undefined };
        call.setHeader('etag', etagOf(record?.version ?? 0));
        return {
          version,
          config: { ...resolveAccount(catalog, written), ...hidden },
          written: { ...written, ...hidden },
        };
      }),
  }),
  route({
    ...WRITE,
    id: 'putAccountConfig',
    method: 'PUT',
    path: '/accounts/{account}/config',
    summary: 'Add an account, or replace its configuration',
    query: editQuery,
    accepts: { 'application/json': 'AccountConfig' },
    bodyBytes: 2 ** 20,
    atOnce: 4,
    async handle(call) {
      const { backend, account, body, query } = call;
      const json = bodyText(body);
      if (!isObject(parseJson(json))) throw new Problem(400, 'the body must be an object; write {} for the defaults');
      const written = parsed(() => parseDocument(json, 'body', (value) => value));
      return withVerdict(call, applyAccount(backend, account, written, { ...query, ...writeOptions(call) }));
    },
  }),
];
