// Just enough of Redis's protocol to see where one command or reply ends.

const [ARRAY, BULK] = ['*'.charCodeAt(0), '$'.charCodeAt(0)];

export interface Frame {
  bytes: Buffer;
  /** Its bulk strings, as views of `bytes`. */
  strings: Buffer[];
}

function frameAt(buffer: Buffer): Frame | undefined {
  const strings: Buffer[] = [];
  let at = 0;
  for (let left = 1; left > 0; left--) {
    const lineEnd = buffer.indexOf('\r\n', at);
    if (lineEnd < 0) return undefined;
    const [type, size] = [buffer[at], Number(buffer.toString('latin1', at + 1, lineEnd))];
    at = lineEnd + 2;
    if (type === ARRAY) left += Math.max(size, 0);
    if (type !== BULK || size < 0) continue;
    strings.push(buffer.subarray(at, at + size));
    at += size + 2;
  }
  return at <= buffer.length ? { bytes: buffer.subarray(0, at), strings } : undefined;
}

/** Gives a function that takes a stream's chunks, and calls `onFrame` with each whole frame. */
export function frameReader(onFrame: (frame: Frame) => void): (chunk: Buffer) => void {
  let unread: Buffer = Buffer.alloc(0);
  return (chunk) => {
    unread = unread.length ? Buffer.concat([unread, chunk]) : chunk;
    for (let frame = frameAt(unread); frame; frame = frameAt(unread)) {
      unread = unread.subarray(frame.bytes.length);
      onFrame(frame);
    }
  };
}
