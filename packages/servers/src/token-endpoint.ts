import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { freePort, HOST } from './ports.ts';

export interface TokenEndpoint {
  url: string;
  clientId: string;
  clientSecret: string;
  /** The form of each request that got a token. */
  granted: URLSearchParams[];
  stop(): Promise<void>;
}

/** A JWT without a signature, which the secure broker takes for `User:<subject>` until it expires. */
export function unsecuredToken(subject: string, lifetimeSeconds = 3600): string {
  const now = Math.floor(Date.now() / 1000);
  const parts = [
    { alg: 'none' },
    { sub: subject, iat: Math.min(now, now + lifetimeSeconds) - 1, exp: now + lifetimeSeconds },
  ];
  return `${parts.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.')}.`;
}

/** An OAuth 2 token endpoint for the client credentials grant. The secret comes as Basic credentials or in the form. */
export async function startTokenEndpoint({
  clientId = 'meterline',
  lifetimeSeconds = 3600,
} = {}): Promise<TokenEndpoint> {
  const clientSecret = randomBytes(16).toString('hex');
  const granted: URLSearchParams[] = [];
  const answer = (form: URLSearchParams, authorization: string | undefined): [number, object] => {
    const given = authorization ?? `Basic ${btoa(`${form.get('client_id')}:${form.get('client_secret')}`)}`;
    if (given !== `Basic ${btoa(`${clientId}:${clientSecret}`)}`) return [401, { error: 'invalid_client' }];
    if (form.get('grant_type') !== 'client_credentials') return [400, { error: 'unsupported_grant_type' }];
    granted.push(form);
    const token = unsecuredToken(clientId, lifetimeSeconds);
    return [200, { access_token: token, token_type: 'Bearer', expires_in: lifetimeSeconds }];
  };
  const server = createServer((request, response) => {
    text(request)
      .then((form) => answer(new URLSearchParams(form), request.headers.authorization))
      .then(([status, body]) =>
        response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body)),
      )
      .catch(() => response.destroy());
  });
  const port = await freePort();
  await once(server.listen(port, HOST), 'listening');
  const stop = async () => {
    server.close().closeAllConnections();
    await once(server, 'close');
  };
  return { url: `http://${HOST}:${port}/token`, clientId, clientSecret, granted, stop };
}
