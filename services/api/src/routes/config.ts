import { DEFAULT_ACCOUNT, DEFAULT_CATALOG, isObject, own, type Config } from '@meterline/contracts';
import { FileError, parseConfigText } from '@meterline/files';
import { z } from 'zod';
import { bodyText, parseJson } from '../body.ts';
import { Problem } from '../problem.ts';
import type { VersionedAccountConfig, VersionedConfig } from '../responses.ts';
import { flag } from './parameters.ts';
import { readAccount, route, writerOf } from './route.ts';

const putQuery = z.strictObject({ dryRun: flag('Only tells what would change.') });

function parseConfig(text: string): Config {
  try {
    return parseConfigText(text, 'body');
  } catch (error) {
    throw error instanceof FileError ? new Problem(400, error.message) : error;
  }
}

/** The account is checked against the catalog alone, since the other accounts were checked when they were applied. */
function withAccount(current: Config | undefined, account: string, json: string): Config {
  const { accounts: others, ...catalog } = current ?? { ...DEFAULT_CATALOG, accounts: {} };
  const { accounts } = parseConfig(
    `${JSON.stringify(catalog).slice(0, -1)},"accounts":{${JSON.stringify(account)}:${json}}}`,
  );
  return { ...catalog, accounts: { ...others, ...accounts } };
}

export const configRoutes = [
  route({
    id: 'getConfig',
    path: '/config',
    summary: 'Read the whole configuration',
    returns: 'VersionedConfig',
    async handle({ backend }): Promise<VersionedConfig> {
      const applied = await backend.config();
      if (!applied) throw new Problem(404, 'no configuration has been applied');
      return applied;
    },
  }),
  route({
    id: 'getAccountConfig',
    path: '/accounts/{account}/config',
    summary: "Read one account's configuration",
    returns: 'VersionedAccountConfig',
    async handle(call): Promise<VersionedAccountConfig> {
      const applied = await call.backend.config();
      const config = applied && own(applied.config.accounts, call.account);
      return { version: applied?.version ?? 0, config: config ?? (await readAccount(call, () => DEFAULT_ACCOUNT)) };
    },
  }),
  route({
    id: 'putConfig',
    method: 'PUT',
    path: '/config',
    summary: 'Replace the whole configuration',
    scope: 'admin',
    query: putQuery,
    accepts: { 'application/json': 'Config', 'application/yaml': 'Config' },
    bodyBytes: 64 * 2 ** 20,
    atOnce: 2,
    limitMs: 120_000,
    returns: 'ConfigResult',
    handle({ backend, body, query }) {
      const config = parseConfig(bodyText(body));
      return writerOf(backend).configure(() => config, query.dryRun);
    },
  }),
  route({
    id: 'putAccountConfig',
    method: 'PUT',
    path: '/accounts/{account}/config',
    summary: 'Add an account, or replace its configuration',
    scope: 'admin',
    query: putQuery,
    accepts: { 'application/json': 'AccountConfig' },
    bodyBytes: 2 ** 20,
    atOnce: 4,
    limitMs: 120_000,
    returns: 'ConfigResult',
    handle({ backend, account, body, query }) {
      const json = bodyText(body);
      if (!isObject(parseJson(json))) throw new Problem(400, 'the body must be an object; write {} for the defaults');
      return writerOf(backend).configure((current) => withAccount(current, account, json), query.dryRun);
    },
  }),
];
