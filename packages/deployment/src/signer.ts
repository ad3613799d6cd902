import { createHmac, timingSafeEqual } from 'node:crypto';
import { SettingsError } from '@meterline/runtime';

/** What a signature is good for, so that one cannot be moved to another kind of record, account or partition. */
export type Scope = readonly (string | number)[];

/** HMAC-SHA256 over the namespace, a scope and a body. The first secret signs; any of them verifies. */
export class Signer {
  constructor(
    private readonly namespace: string,
    private readonly secrets: readonly string[],
  ) {}

  sign(scope: Scope, body: Buffer | string): string {
    const [secret] = this.secrets;
    if (secret === undefined) throw new SettingsError('METERLINE_SECRET must be set: it signs control records');
    return this.digest(secret, scope, body);
  }

  verify(scope: Scope, body: Buffer | string, signature: Buffer | string | undefined): boolean {
    const given = Buffer.from(signature ?? '');
    return this.secrets.some((secret) => {
      const expected = Buffer.from(this.digest(secret, scope, body));
      return given.length === expected.length && timingSafeEqual(given, expected);
    });
  }

  private digest(secret: string, scope: Scope, body: Buffer | string): string {
    return createHmac('sha256', secret)
      .update(`${JSON.stringify([this.namespace, ...scope])}\n`)
      .update(body)
      .digest('hex');
  }
}
