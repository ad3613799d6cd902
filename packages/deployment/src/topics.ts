import { OUTPUT_TOPICS } from '@meterline/contracts';

/**
 * `feed` carries windowing's aggregates to month-close, and `config` the manifest and each applied configuration.
 * `checkpoints` holds copies of each shard's state, and `notes` what is known about them.
 * `webhook` holds the events that the webhook's receiver refused.
 */
const NAMES = ['usage', ...Object.values(OUTPUT_TOPICS), 'feed', 'config', 'checkpoints', 'notes', 'webhook'] as const;

export type Topics = Record<(typeof NAMES)[number], string>;

export const topicsOf = (namespace: string) =>
  Object.fromEntries(NAMES.map((name) => [name, `${namespace}.${name}`])) as Topics;
