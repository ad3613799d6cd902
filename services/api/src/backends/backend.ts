import type { Config, OutputEvent, SettledEvent } from '@meterline/contracts';
import type { CheckedEvent, PipelineStatus } from '@meterline/deployment';
import type { Views } from '@meterline/engine';
import type { ConfigResult, Session, VersionedConfig } from '../responses.ts';

export type NoticeType = 'event.rejected' | 'warning.raised';
export type Notice<Type extends NoticeType> = Extract<OutputEvent, { type: Type }>;

export interface Writer {
  wallClock: boolean;
  /** Resolves once the events are durable. Payments are signed. */
  send(events: readonly CheckedEvent[]): Promise<void>;
  configure(edit: (current: Config | undefined) => Config, dryRun: boolean): Promise<ConfigResult>;
}

/** What the routes serve: a deployment, or the results of billing files. */
export interface Backend {
  mode: Session['mode'];
  views: Views;
  config(): Promise<VersionedConfig | undefined>;
  /** The latest events of a type, newest first. */
  recent<Type extends NoticeType>(type: Type, account?: string): Promise<Notice<Type>[]>;
  /** Every revision of an account's hours. */
  settled(account: string): AsyncIterable<SettledEvent> | Iterable<SettledEvent>;
  status?(): Promise<PipelineStatus>;
  /** What keeps it from serving now. */
  problems(): Promise<string[]>;
  writer?: Writer;
}
