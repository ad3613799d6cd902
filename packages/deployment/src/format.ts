import { FORMAT, Halt } from '@meterline/store';

export function checkFormat(format: unknown, what: string): void {
  if (format !== FORMAT)
    throw new Halt(`${what} has format ${String(format)}, and this version reads format ${FORMAT}`);
}
