// The bodies that tell of the configuration and of acts.
import { INPUTS, RESULTS, configVersion } from '@meterline/acts';
import { z } from 'zod';
import { count, decimal, instant, next, reference, text } from './values.ts';

export const payment = z.object({ source: text, id: text, time: instant, amount: decimal, invoice: count.optional() });

export const CHANGE_BODIES = {
  ...INPUTS,
  VersionedConfig: z.object({ version: count, config: reference('Config') }),
  VersionedAccountConfig: z.object({
    version: count,
    config: reference('AccountConfig').describe('With the defaults filled in.'),
    written: reference('AccountConfig').describe(
      'As it was written. Edit this one, so that it goes on following the defaults.',
    ),
  }),
  ConfigResult: RESULTS.ConfigResult,
  ConfigHistory: z.object({ versions: z.array(configVersion), next }),
  MoneyResult: RESULTS.MoneyResult,
};
