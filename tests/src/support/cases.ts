import { readFileSync, readdirSync } from 'node:fs';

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
  expect: {
    invoices: {
      account: string;
      periodEnd: string;
      total: string;
      lines: Record<string, string>;
      meters?: Record<string, Record<string, string>>;
    }[];
    records?: { hour: string; sku: string; seconds: number; amount: string }[];
    arrears?: { account: string; status: string; at: string }[];
  };
}

const FOLDER = new URL('../../fixtures/cases/', import.meta.url);

export const readCases = (): Case[] =>
  readdirSync(FOLDER).map((file) => ({
    name: file.replace('.json', ''),
    ...(JSON.parse(readFileSync(new URL(file, FOLDER), 'utf8')) as Omit<Case, 'name'>),
  }));
