// `Prefer: wait` (RFC 7240) asks for the workers' verdict on a write.
import type { Call } from './route.ts';

const USUAL_SECONDS = 10;
export const LONGEST_WAIT_SECONDS = 60;

/** Undefined if the header does not ask to wait. As the RFC says, the first counts and one that is not understood is ignored. */
export function waitSecondsOf(header: string | string[] | undefined): number | undefined {
  const preferences = String(header ?? '').match(/(?:"(?:[^"\\]|\\.)*"|[^,"])+/g) ?? [];
  const wait = preferences.find((preference) => /^\s*wait\s*(?:[=;]|$)/i.test(preference));
  const found = /^\s*wait\s*(?:=\s*(?:(\d+)|"(\d*)")?\s*)?(?:;|$)/i.exec(wait ?? '');
  return found ? Math.min(Number(found[1] || found[2] || USUAL_SECONDS), LONGEST_WAIT_SECONDS) : undefined;
}

/** Answers 200 for a write that the workers have accepted, and 202 for one that they have not judged yet. */
export async function withVerdict<Result extends { verdict?: 'accepted' | 'pending' | undefined }>(
  { headers, setHeader, setStatus }: Call,
  written: Promise<Result>,
): Promise<Result> {
  const result = await written;
  if (result.verdict) {
    setHeader('preference-applied', `wait=${waitSecondsOf(headers.prefer)}`);
    setStatus(result.verdict === 'accepted' ? 200 : 202);
  }
  return result;
}
