import { DEFAULT_ACCOUNT, own } from '@meterline/contracts';
import { Problem } from '../problem.ts';
import type { VersionedAccountConfig, VersionedConfig } from '../responses.ts';
import { readAccount, route } from './route.ts';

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
];
