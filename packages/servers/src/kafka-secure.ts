import { randomBytes } from 'node:crypto';
import { type Certificate, makeCertificate } from './certificate.ts';
import type { Settings } from './kafka-settings.ts';
import { type KafkaServer, launchKafka, type LoneKafkaOptions } from './kafka.ts';
import { freeAddress } from './ports.ts';

export interface SecureKafkaOptions extends LoneKafkaOptions {
  /** Turns the authorizer on: `User:<username>` may do only what ACLs allow. Clients of `brokers` may do anything. */
  acls?: boolean;
}

export interface SecureKafkaServer extends KafkaServer {
  tlsBrokers: string;
  /** TLS that asks for `clientCertificate`, which stands for `username`. */
  mutualTlsBrokers: string;
  /** SASL without TLS. Both SASL listeners take PLAIN, SCRAM-SHA-256, SCRAM-SHA-512 and OAUTHBEARER (unsigned JWTs). */
  saslBrokers: string;
  saslTlsBrokers: string;
  caFile: string;
  clientCertificate: Certificate;
  username: string;
  password: string;
}

const SCRAM = ['SCRAM-SHA-256', 'SCRAM-SHA-512'];

const AUTHORIZER: Settings = {
  'authorizer.class.name': 'org.apache.kafka.metadata.authorizer.StandardAuthorizer',
  'super.users': 'User:ANONYMOUS',
};

function saslSettings(username: string, password: string): Settings {
  const modules = {
    PLAIN: `plain.PlainLoginModule required user_${username}="${password}"`,
    OAUTHBEARER: 'oauthbearer.OAuthBearerLoginModule required unsecuredLoginStringClaim_sub="broker"',
    ...Object.fromEntries(SCRAM.map((mechanism) => [mechanism, 'scram.ScramLoginModule required'])),
  };
  const settings: Settings = { 'sasl.enabled.mechanisms': Object.keys(modules).join() };
  for (const listener of ['sasl_plaintext', 'sasl_ssl']) {
    for (const [mechanism, module] of Object.entries(modules)) {
      const key = `listener.name.${listener}.${mechanism.toLowerCase()}.sasl.jaas.config`;
      settings[key] = `org.apache.kafka.common.security.${module};`;
    }
  }
  return settings;
}

function tlsSettings(server: Certificate, client: Certificate): Settings {
  return {
    'ssl.keystore.type': 'PEM',
    'ssl.keystore.location': server.bundleFile,
    'ssl.principal.mapping.rules': 'RULE:^CN=(.*)$/$1/',
    'listener.name.mutual.ssl.client.auth': 'required',
    'listener.name.mutual.ssl.truststore.type': 'PEM',
    'listener.name.mutual.ssl.truststore.location': client.certFile,
  };
}

/** As `startKafka`, with TLS and SASL listeners too. The certificates and the password are made for this run. */
export async function startSecureKafka(options: SecureKafkaOptions = {}): Promise<SecureKafkaServer> {
  const [username, password] = ['meterline', randomBytes(16).toString('hex')];
  const addresses = {
    tlsBrokers: await freeAddress(),
    mutualTlsBrokers: await freeAddress(),
    saslBrokers: await freeAddress(),
    saslTlsBrokers: await freeAddress(),
  };
  let files!: Pick<SecureKafkaServer, 'caFile' | 'clientCertificate'>;
  const server = await launchKafka(options, {
    listeners: [
      { name: 'SSL', address: addresses.tlsBrokers },
      { name: 'MUTUAL', address: addresses.mutualTlsBrokers, protocol: 'SSL' },
      { name: 'SASL_PLAINTEXT', address: addresses.saslBrokers },
      { name: 'SASL_SSL', address: addresses.saslTlsBrokers },
    ],
    formatArgs: SCRAM.flatMap((mechanism) => ['--add-scram', `${mechanism}=[name=${username},password=${password}]`]),
    settings: async (dataDir) => {
      const [own, client] = [await makeCertificate(dataDir), await makeCertificate(dataDir, username)];
      files = { caFile: own.certFile, clientCertificate: client };
      return { ...tlsSettings(own, client), ...saslSettings(username, password), ...(options.acls && AUTHORIZER) };
    },
  });
  return Object.assign(server, addresses, files, { username, password });
}
