/** Makes the calls that arrive during one send share the next, so that many small requests cost one round trip. */
export function grouped<T>(send: (items: T[]) => Promise<void>): (items: readonly T[]) => Promise<void> {
  let previous: Promise<unknown> = Promise.resolve();
  let open: { parts: (readonly T[])[]; sent: Promise<void> } | undefined;
  return (items) => {
    if (!open) {
      const parts: (readonly T[])[] = [];
      const sent = previous.then(() => {
        open = undefined;
        return send(parts.flat());
      });
      previous = sent.catch(() => undefined);
      open = { parts, sent };
    }
    open.parts.push(items);
    return open.sent;
  };
}
