import { FORMAT, Halt, OLDEST_FORMAT, wrongFormat } from '@meterline/store';

export function checkFormat(format: unknown, what: string): void {
  if (typeof format === 'number' && format >= OLDEST_FORMAT && format <= FORMAT) return;
  throw new Halt(`${what} has ${wrongFormat(format)}`);
}
