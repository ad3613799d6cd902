import { OUTPUT_TOPICS } from '@meterline/contracts';

/** `feed` carries windowing's aggregates to month-close, and `config` the manifest and each applied configuration. */
const NAMES = ['usage', ...Object.values(OUTPUT_TOPICS), 'feed', 'config'] as const;

export type Topics = Record<(typeof NAMES)[number], string>;

export const topicsOf = (namespace: string) =>
  Object.fromEntries(NAMES.map((name) => [name, `${namespace}.${name}`])) as Topics;
