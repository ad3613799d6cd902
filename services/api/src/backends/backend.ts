import type { ActBackend } from '@meterline/acts';
import type { OutputEvent, SettledEvent } from '@meterline/contracts';
import type { PipelineStatus, Session } from '@meterline/contracts/responses';

export type NoticeType = 'event.rejected' | 'warning.raised' | 'alert.changed';
export type Notice<Type extends NoticeType> = Extract<OutputEvent, { type: Type }>;

/** What the routes serve: a deployment, or the results of billing files. */
export interface Backend extends ActBackend {
  mode: Session['mode'];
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
}
