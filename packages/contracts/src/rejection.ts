export const REJECTION_CODES = [
  'invalid_event',
  'too_large',
  'too_late',
  'in_future',
  'unauthorized',
  'invalid_config',
  'unknown_account',
] as const;

export type RejectionCode = (typeof REJECTION_CODES)[number];

/** Why an event cannot be used. It carries no stack: a flood of bad events must stay cheap. */
export class Rejection extends Error {
  constructor(
    readonly code: RejectionCode,
    reason: string,
  ) {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 0;
    super(reason);
    Error.stackTraceLimit = limit;
  }
}

export const invalid = (reason: string) => new Rejection('invalid_event', reason);

/** A user's value as it appears in a message: quoted, escaped and short. */
export function quote(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}
