// The configuration, as it is read.
import { z } from 'zod';
import type { AccountConfig, AccountDocument, Config } from '../config/types.ts';
import { count, definedElsewhere, instant, named, texts } from '../shapes.ts';

const datedEdit = z.object({
  version: count,
  from: instant,
  places: texts.describe('What takes effect only from then, such as `skus.calls.price`.'),
});

export const VersionedConfig = named(
  'VersionedConfig',
  z.object({
    version: count,
    config: definedElsewhere<Config>('Config'),
    dated: z
      .array(datedEdit)
      .optional()
      .describe('The edits whose dates hold, oldest first. No document shows them. Left out on `/catalog`.'),
  }),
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
