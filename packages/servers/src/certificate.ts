import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { HOST } from './ports.ts';
import { requireTool, run } from './run.ts';

/** A self-signed certificate for loopback. It is its own authority, so clients trust `certFile`. */
export interface Certificate {
  certFile: string;
  keyFile: string;
  /** The key and the certificate in one file, as Kafka reads them. */
  bundleFile: string;
}

export async function makeCertificate(dir: string, name = 'localhost'): Promise<Certificate> {
  const openssl = requireTool('openssl', 'It makes the certificates of TLS servers (Debian: apt-get install openssl).');
  const file = (part: string) => join(dir, `${name}-${part}.pem`);
  const [certFile, keyFile, bundleFile] = [file('cert'), file('key'), file('bundle')];
  await run(openssl, [
    ...'req -x509 -nodes -days 30 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1'.split(' '),
    ...[
      '-subj',
      `/CN=${name}`,
      '-addext',
      `subjectAltName=DNS:localhost,IP:${HOST}`,
      '-keyout',
      keyFile,
      '-out',
      certFile,
    ],
  ]);
  await writeFile(bundleFile, [await readFile(keyFile), await readFile(certFile)], { mode: 0o600 });
  return { certFile, keyFile, bundleFile };
}
