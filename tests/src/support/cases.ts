import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export interface CloudEventIn {
  id: string;
  type: string;
  subject: string;
  time: string;
  recordedtime?: string;
  data: Record<string, unknown>;
}

export interface Case {
  name: string;
  about: string;
  until: string;
  config: Record<string, unknown>;
  events: CloudEventIn[];
  /** In place of events: text by name, and the flags to read it with. */
  files?: Record<string, string>;
  flags?: string[];
  expect: {
    invoices: {
      account: string;
      periodEnd: string;
      issuedAt?: string;
      dueAt?: string;
      /** On a reissue, the number of the old invoice. */
      replaces?: number;
      total: string;
      lines: Record<string, string>;
      meters?: Record<string, Record<string, string>>;
    }[];
    records?: { hour: string; sku: string; seconds: number; amount: string }[];
    invoiceCount?: number;
    arrears?: { account: string; status: string; at: string }[];
    /** Each may come up to 10 seconds after its `at`. */
    alerts?: { account: string; alert: string; status: string; at: string }[];
    creditNotes?: { invoice: number; total: string; tax: string }[];
    /** By date, the ledgers' balances at the end of that day. A debit is positive, and one that is left out is 0. */
    books?: Record<string, Record<string, string>>;
    /** The distinct codes. */
    warnings?: string[];
    rejected?: string[];
  };
}

const FOLDER = new URL('../../fixtures/cases/', import.meta.url);

export const readCases = (): Case[] =>
  readdirSync(FOLDER).map((file) => ({
    name: file.replace('.json', ''),
    events: [],
    ...(JSON.parse(readFileSync(new URL(file, FOLDER), 'utf8')) as Omit<Case, 'name' | 'events'>),
  }));

/** Writes a case's files into a folder, and returns the arguments with which a command reads them. */
export function fileArguments({ files = {}, flags = [] }: Case, folder: string): string[] {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return [...flags, ...Object.keys(files).map((name) => join(folder, name))];
}
