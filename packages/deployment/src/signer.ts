import { createHmac, timingSafeEqual } from 'node:crypto';
import { SettingsError } from '@meterline/runtime';
import { Halt } from '@meterline/store';

/** What a signature is good for, so that one cannot be moved to another kind of record, account or partition. */
export type Scope = readonly (string | number)[];

/**
 * Says which secret signed a record, as `<fingerprint>:<proof>,<proof>`, with a proof by each of the signer's other
 * secrets. Every process has the namespace's first secret, so one that lacks the signing secret can still tell the
 * record from a forgery. A forwarded record also keeps the entry that it came with, after a space.
 */
export const SIGNED_WITH_HEADER = 'meterline-signed-with';

const FINGERPRINT_LENGTH = 12;
const PROOF_LENGTH = 32;
const ENTRIES = 2;
/** Far more than any real list of secrets needs. A longer header is not read. */
const HEADER_BYTES = 4096;

interface Signed {
  value: Buffer | null;
  headers: Record<string, Buffer> | undefined;
}

function areEqual(a: Buffer | string, b: string): boolean {
  const [given, expected] = [Buffer.from(a), Buffer.from(b)];
  return given.length === expected.length && timingSafeEqual(given, expected);
}

function entriesOf({ headers }: Signed): string[] {
  const header = headers?.[SIGNED_WITH_HEADER];
  return header && header.length <= HEADER_BYTES ? header.toString('latin1').split(' ', ENTRIES) : [];
}

/** HMAC-SHA256 over the namespace, a scope and a body. The first secret signs; any of them verifies. */
export class Signer {
  private readonly fingerprints: string[];

  /** `lost` has the fingerprints of secrets that nobody has any more. What they signed counts as unsigned. */
  constructor(
    private readonly namespace: string,
    private readonly secrets: readonly string[],
    private readonly lost: readonly string[] = [],
  ) {
    this.fingerprints = secrets.map((secret) => this.digest(secret, ['fingerprint'], '').slice(0, FINGERPRINT_LENGTH));
  }

  sign(scope: Scope, body: Buffer | string): string {
    const [secret] = this.secrets;
    if (secret === undefined) throw new SettingsError('METERLINE_SECRET must be set: it signs control records');
    return this.digest(secret, scope, body);
  }

  verify(scope: Scope, body: Buffer | string, signature: Buffer | string | undefined): boolean {
    return this.secrets.some((secret) => areEqual(signature ?? '', this.digest(secret, scope, body)));
  }

  /** The header to add to a record that this signs, or forwards. A sole secret is the namespace's first, and needs none. */
  signedWith(body: Buffer | string, forwarded?: Signed): Record<string, string> {
    const [fingerprint = ''] = this.fingerprints;
    const proofs = this.secrets.slice(1).map((secret) => this.proof(secret, fingerprint, body));
    const own = proofs.length > 0 ? [`${fingerprint}:${proofs.join()}`] : [];
    const entries = [...own, ...(forwarded ? entriesOf(forwarded).slice(0, 1) : [])];
    return entries.length > 0 ? { [SIGNED_WITH_HEADER]: entries.join(' ') } : {};
  }

  /** Throws a `Halt` if the record was truly signed with a secret that is not here, since to pass over it would undo it. */
  checkSecretIsKnown(record: Signed): void {
    if (!record.headers?.[SIGNED_WITH_HEADER]) return;
    for (const entry of entriesOf(record)) {
      const [fingerprint = '', proofs = ''] = entry.split(':');
      if (this.fingerprints.includes(fingerprint) || this.lost.includes(fingerprint)) continue;
      const expected = this.secrets.map((secret) => this.proof(secret, fingerprint, record.value ?? ''));
      if (!proofs.split(',').some((given) => expected.some((proof) => areEqual(given, proof)))) continue;
      throw new Halt(
        `a record is signed with a secret that is in neither METERLINE_SECRET nor METERLINE_OLD_SECRETS. Add it there. Only if nobody has it, set METERLINE_LOST_SECRETS=${fingerprint}, which rejects all that it signed`,
      );
    }
  }

  private proof(secret: string, fingerprint: string, body: Buffer | string): string {
    return this.digest(secret, ['signed-with', fingerprint], body).slice(0, PROOF_LENGTH);
  }

  private digest(secret: string, scope: Scope, body: Buffer | string): string {
    return createHmac('sha256', secret)
      .update(`${JSON.stringify([this.namespace, ...scope])}\n`)
      .update(body)
      .digest('hex');
  }
}
