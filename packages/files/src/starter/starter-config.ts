import { Rejection, decodeEvent } from '@meterline/contracts';
import { peek } from '../bytes.ts';
import { findHeader, isWhole, ownDialect } from '../csv/header.ts';
import { readCsv } from '../csv/read-csv.ts';
import { openEventFile } from '../read-event-file.ts';
import { FileError, type ReadOptions } from '../types.ts';
import { guessMapping, type Guess } from './guess-mapping.ts';
import { profileColumns } from './profile-columns.ts';
import { starterText } from './starter-text.ts';
import { Survey } from './survey.ts';

const SAMPLE_BYTES = 256 * 1024;

export interface Starter {
  /** The configuration, as YAML. */
  text: string;
  /** The name of its mapping, if the file needs one. */
  as: string | undefined;
  /** How many events it could not use, and why not the first. */
  unusable: { count: number; first: string } | undefined;
}

/** Undefined for CSV with Meterline's own columns. */
function guessFrom(path: string, head: Buffer, timeZone: string | undefined): Guess | undefined {
  const lines = head.toString().split('\n');
  if (head.length >= SAMPLE_BYTES) lines.pop();
  if (lines.slice(0, 100).some((line) => isWhole(findHeader(line, ownDialect())))) return undefined;
  const columns = profileColumns(lines);
  if (!columns)
    throw new FileError(path, undefined, 'this is neither events nor CSV with a header and a column of times');
  return guessMapping(columns, timeZone);
}

/** A commented configuration that bills a file of usage. `options.as` names the mapping, if one is needed. */
export async function starterConfig(path: string, options: ReadOptions = {}): Promise<Starter> {
  const { reader, chunks } = await openEventFile(path, options);
  const { head, all } = await peek(chunks, ({ length }) => length >= SAMPLE_BYTES);
  const guess = reader === readCsv ? guessFrom(path, head, options.timeZone) : undefined;
  const as = options.as ?? 'usage';
  const catalog = async () => ({ skus: {}, imports: guess && { [as]: guess.mapping } });
  const survey = new Survey();
  let unusable: Starter['unusable'];
  for await (const entries of reader(path, all, { ...options, as: guess && as, catalog })) {
    for (const entry of entries) {
      try {
        if ('rejection' in entry) throw entry.rejection;
        survey.add(decodeEvent(entry.json));
      } catch (error) {
        if (!(error instanceof Rejection)) throw error;
        (unusable ??= { count: 0, first: `line ${entry.line}: ${error.message}` }).count++;
      }
    }
  }
  if (survey.skus.size === 0)
    throw new FileError(path, undefined, `it holds no usage${unusable ? `; ${unusable.first}` : ''}`);
  return { text: starterText(survey, options.timeZone ?? 'UTC', guess && [as, guess]), as: guess && as, unusable };
}
