/** The registry gave no usable answer. Nothing is known about the event: try again, and reject nothing. */
export class RegistryUnavailableError extends Error {
  override name = 'RegistryUnavailableError';
}

/** The event can never be read: its schema is unknown or incompatible, or its bytes are corrupt. */
export class UndecodableError extends Error {
  override name = 'UndecodableError';
}

/** An error's message, cut short: avsc quotes whole schemas and values. */
export function briefly(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.length > 300 ? `${message.slice(0, 300)}...` : message;
}
