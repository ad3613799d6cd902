// An act is a form, and the request that it stands for. The dialog makes that request twice: as a dry run, then for real.
import type { Query } from '../router.ts';

export type Values = Record<string, string | undefined>;

export interface Field {
  name: string;
  label: string;
  hint?: string;
  /** By default a line of text, or a drop-down list if there are `options`. */
  kind?: 'decimal' | 'date' | 'lines' | 'check';
  options?: readonly (readonly [value: string, text: string])[];
  optional?: boolean;
  initial?: string | undefined;
}

export interface Write {
  method?: 'PUT';
  url(query: Query): string;
  body: object;
}

export interface Act<Base = unknown> {
  title: string;
  about: string;
  /** The label of the button that carries it out. */
  confirm: string;
  /** The notice that is shown afterwards. */
  done: string;
  /** Where to read what it edits. That is read when the form opens, and the write is refused if it has changed since. */
  baseUrl?: string;
  /** Set on an act that moves no money, and so need not be refused if the debt has changed since its review. */
  ignoresDebt?: boolean;
  fields(values: Values, base: Base): Field[];
  write(values: Values, base: Base): Write;
}

export const optionsOf = (names: readonly string[]) => names.map((name) => [name, name] as const);

/** Each field's typed value, or else its initial one. Empty fields, and those that are not shown, are left out. */
export function valuesOf<Base>(act: Act<Base>, typed: Values, base: Base): { fields: Field[]; values: Values } {
  const fill = (fields: Field[]): Values =>
    Object.fromEntries(
      fields.map(({ name, initial, options }) => [
        name,
        (typed[name] ?? initial ?? options?.[0]?.[0])?.trim() || undefined,
      ]),
    );
  // A choice can decide which other fields there are.
  const fields = act.fields(fill(act.fields(typed, base)), base);
  return { fields, values: fill(fields) };
}

/** Splits text into lines of words, without the blank lines. */
export const rowsOf = (text = '') =>
  text
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([first]) => first);
