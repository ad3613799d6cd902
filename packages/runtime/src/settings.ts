import { readFileSync } from 'node:fs';
import { z } from 'zod';

/** A setting is missing or malformed. The message names the variable and never holds its value. */
export class SettingsError extends Error {
  override name = 'SettingsError';
}

/** Reads a certificate or key that `variable` names. The name is not repeated: it may be the key itself, pasted in. */
export function readPemFile(path: string | undefined, variable: string): Buffer | undefined {
  if (path === undefined) return undefined;
  let pem: Buffer;
  try {
    pem = readFileSync(path);
  } catch (error) {
    throw new SettingsError(`${variable} names a file that cannot be read (${(error as NodeJS.ErrnoException).code})`);
  }
  if (!pem.includes('-----BEGIN ')) throw new SettingsError(`${variable} must name a PEM file`);
  return pem;
}

export const splitList = (text: string): string[] =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);

export const oneOf = <const T extends readonly [string, ...string[]]>(choices: T) =>
  z
    .string()
    .toLowerCase()
    .pipe(z.enum(choices, `must be one of ${choices.join(', ')}`));

export function wholeNumberText(min: number, max: number) {
  const message = `must be a whole number from ${min} to ${max}`;
  return z
    .string()
    .regex(/^\d+$/, message)
    .transform(Number)
    .pipe(z.number(message).min(min, message).max(max, message));
}

export const optionalText = z.string().optional();

/** Each variable on the left is of no use without the one on the right. */
export type Needs<Variables> = [keyof Variables & string, keyof Variables & string][];

/** Reports every problem at once. An empty variable counts as unset. */
export function parseVariables<Variables>(
  variables: z.ZodType<Variables>,
  needs: Needs<Variables>,
  env: Record<string, string | undefined>,
): Variables {
  const given = Object.fromEntries(Object.entries(env).filter(([, value]) => value));
  const parsed = variables.safeParse(given);
  const problems = new Set([
    ...(parsed.error?.issues ?? []).map((issue) => `${issue.path.join('.')} ${issue.message}`),
    ...needs
      .filter(([name, needed]) => given[name] && !given[needed])
      .map(([name, needed]) => `${needed} must be set when ${name} is`),
  ]);
  if (!parsed.success || problems.size > 0) throw new SettingsError([...problems].join('; '));
  return parsed.data;
}
