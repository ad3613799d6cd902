import type { Lab } from '../harness/lab.ts';
import type { Topic } from '../harness/topic.ts';
import type { Figures } from '../results.ts';

/** One timed pass over a topic, from empty state, with so many processes or threads. Throws if its totals are wrong. */
export type Contender = (lab: Lab, topic: Topic, parallelism: number) => Promise<Figures>;
