// The configuration, as it is read.
import { z } from 'zod';
import type { AccountConfig, AccountDocument, Config } from '../config/types.ts';
import { count, definedElsewhere, named } from '../shapes.ts';

export const VersionedConfig = named(
  'VersionedConfig',
  z.object({ version: count, config: definedElsewhere<Config>('Config') }),
);
export type VersionedConfig = z.infer<typeof VersionedConfig>;

export const VersionedAccountConfig = named(
  'VersionedAccountConfig',
  z.object({
    version: count,
    config: definedElsewhere<AccountConfig>('AccountConfig').describe('With the defaults filled in.'),
    written: definedElsewhere<AccountDocument>('AccountConfig').describe(
      'As it was written. Edit this one, so that it goes on following the defaults.',
    ),
  }),
);
export type VersionedAccountConfig = z.infer<typeof VersionedAccountConfig>;
