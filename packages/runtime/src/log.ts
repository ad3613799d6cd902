import pino from 'pino';

export const LOG_LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];

export type Log = pino.Logger;

const SECRET_KEYS = ['password', 'secret', 'secrets', 'token', 'tokens', 'authorization', 'auth', 'sasl'];
/** What lies between `://` and the last `@` of a URL, inside one JSON string. */
const URL_CREDENTIALS = /:\/\/(?:[^\s"\\]|\\.){1,1024}@/g;
const URL_PASSWORD = /([?&]\w*password=)(?:[^\s"\\&]|\\.)+/gi;

/** Keeps only what describes an error. Clients attach more, such as the arguments of a refused Redis AUTH. */
function describeError(error: unknown, depth = 0): unknown {
  if (!(error instanceof Error)) return error;
  const { name, message, stack, code, cause } = error as NodeJS.ErrnoException;
  const described = cause instanceof Error && depth < 4 ? describeError(cause, depth + 1) : undefined;
  return { type: name, message, code, stack, cause: described };
}

/** A JSON logger to standard error, with secret fields and the credentials of URLs blanked. */
export function createLog(
  name: string,
  level: LogLevel = 'info',
  destination: pino.DestinationStream = pino.destination({ dest: 2, sync: true }),
): Log {
  return pino(
    {
      name,
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError, error: describeError },
      redact: { paths: SECRET_KEYS.flatMap((key) => [key, `*.${key}`, `*.*.${key}`]), censor: '[redacted]' },
      hooks: {
        streamWrite: (line) => line.replace(URL_CREDENTIALS, '://[redacted]@').replace(URL_PASSWORD, '$1[redacted]'),
      },
    },
    destination,
  );
}
