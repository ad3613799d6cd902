import { mappedTypes, type OutputEvent, type SettledEvent } from '@meterline/contracts';
import type { CheckedEvent, ConfigLog, PipelineStatus, Planner, Written } from '@meterline/deployment';
import type { Views } from '@meterline/engine';
import { Problem } from '../problem.ts';
import type { Session } from '../responses.ts';

export type NoticeType = 'event.rejected' | 'warning.raised' | 'alert.changed';
export type Notice<Type extends NoticeType> = Extract<OutputEvent, { type: Type }>;

export interface Writer {
  wallClock: boolean;
  /** Resolves once the events are durable. Money events are signed. */
  send(events: readonly CheckedEvent[]): Promise<void>;
  configure(planner: Planner, by: string): Promise<Written>;
}

/** What the routes serve: a deployment, or the results of billing files. */
export interface Backend {
  mode: Session['mode'];
  views: Views;
  config: Pick<ConfigLog, 'read' | 'history' | 'notes' | 'at'>;
  /** In seconds. 0 on a manual clock that was never set. */
  now(): Promise<number>;
  /** Makes a function that names the accounts whose terms or money changed since it was last called. */
  watchAccounts(): Promise<() => Promise<string[]>>;
  /** Makes a function that gives the events of a type since it was last called; at first, the latest many. */
  followNotices(type: NoticeType): () => AsyncIterable<OutputEvent> | Iterable<OutputEvent>;
  /** The latest events of a type, newest first. */
  recent<Type extends NoticeType>(type: Type, account?: string): Promise<Notice<Type>[]>;
  /** Every revision of an account's hours. */
  settled(account: string): AsyncIterable<SettledEvent> | Iterable<SettledEvent>;
  status?(): Promise<PipelineStatus>;
  /** What keeps it from serving now. */
  problems(): Promise<string[]>;
  writer?: Writer;
}

export function writerOf({ writer }: Backend): Writer {
  if (!writer) throw new Problem(405, 'this server shows the results of billing files, and is read-only');
  return writer;
}

/** The event types that SKUs meter. A built-in type among them has lost its own meaning. */
export const meteredTypes = ({ config }: Backend) => config.read(({ catalog }) => mappedTypes(catalog?.skus ?? {}));
