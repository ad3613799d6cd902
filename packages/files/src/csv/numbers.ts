import { invalid, quote } from '@meterline/contracts';
import { Convention } from './convention.ts';
import type { ReadOptions } from '../types.ts';

type Mark = NonNullable<ReadOptions['decimal']>;

const LONGEST_NUMBER = 200;

/** Digits are grouped in threes or, as in India, in twos before the last three. */
function spelling(decimal: string, group: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?<group>[${group} '’\u00a0\u202f\u2009])(?:(?:\\d{3}\\k<group>)*|(?:\\d\\d\\k<group>)+)\\d{3}`;
  const number = `(?<sign>[+-]?)(?<whole>${grouped}|\\d*)(?:[${decimal}](?<fraction>\\d*))?(?<exponent>[eE][+-]?\\d+)?`;
  return new RegExp(`^(?=[+-]?[${decimal}]?\\d)${number}$`);
}

const SPELLINGS = { point: spelling('.', ','), comma: spelling(',', '.') };

function readAs(mark: Mark, text: string): string | undefined {
  const parts = SPELLINGS[mark].exec(text)?.groups;
  if (!parts) return undefined;
  const { sign = '', whole = '', fraction, exponent = '' } = parts;
  return `${sign}${whole.replace(/\D/g, '') || '0'}${fraction ? `.${fraction}` : ''}${exponent}`;
}

/** Reads the quantities of one file into plain decimals. */
export class NumberReader {
  readonly mark: Convention<Mark>;

  constructor(decimal: Mark | undefined) {
    this.mark = new Convention('--decimal', ['point', 'comma'], decimal);
  }

  /** Between commas, 1.234 is what every program writes for a fraction. Elsewhere it may be a thousand. */
  read(column: string, text: string, betweenCommas: boolean): string {
    if (/^\d+$/.test(text) || (this.mark.known === 'point' && /^\d+\.\d+$/.test(text))) return text;
    const [point, comma] = text.length > LONGEST_NUMBER ? [] : [readAs('point', text), readAs('comma', text)];
    if (point !== undefined && comma !== undefined) {
      if (point === comma) return point;
      const usual = betweenCommas && text.includes('.') ? 'point' : undefined;
      return this.mark.decide(column, text, `${point} or ${comma}`, usual) === 'point' ? point : comma;
    }
    const only = point ?? comma;
    if (only === undefined) throw invalid(`${column} ${quote(text)} is not a number such as 12.5`);
    this.mark.show(point === undefined ? 'comma' : 'point', column, text);
    return only;
  }
}
