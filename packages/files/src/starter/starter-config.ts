import { Rejection, decodeEvent } from '@meterline/contracts';
import { peek } from '../bytes.ts';
import { findHeader, isWhole, ownDialect } from '../csv/header.ts';
import { readCsv } from '../csv/read-csv.ts';
import { openEventFile, type EventFile } from '../read-event-file.ts';
import { FileError, nameOf, type FileEntry, type ReadOptions } from '../types.ts';
import { recogniseCostExport } from './cost-exports.ts';
import { guessMapping, guessUnnamedMapping, type Guess } from './guess-mapping.ts';
import { profileColumns, profileUnnamedColumns } from './profile-columns.ts';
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
  const named = profileColumns(lines);
  if (named) return recogniseCostExport(named) ?? guessMapping(named, timeZone);
  const unnamed = profileUnnamedColumns(lines);
  if (unnamed) return guessUnnamedMapping(unnamed, timeZone);
  throw new FileError(path, undefined, 'this is neither events nor CSV with a column of times');
}

/** Reads the whole file as `bill` would. */
async function surveyEntries(batches: AsyncIterable<FileEntry[]>) {
  const survey = new Survey();
  let unusable: Starter['unusable'];
  let reusedIds = 0;
  for await (const entries of batches) {
    for (const entry of entries) {
      try {
        if ('rejection' in entry) throw entry.rejection;
        const event = decodeEvent(entry.json);
        survey.add(event);
        if (event.kind === 'count' && event.idReused) reusedIds++;
      } catch (error) {
        if (!(error instanceof Rejection)) throw error;
        (unusable ??= { count: 0, first: `line ${entry.line}: ${error.message}` }).count++;
      }
    }
  }
  return { survey, unusable, reusedIds };
}

async function startFrom(path: string, { reader, chunks }: EventFile, options: ReadOptions): Promise<Starter> {
  const { head, all } = await peek(chunks, ({ length }) => length >= SAMPLE_BYTES);
  const guess = reader === readCsv ? guessFrom(path, head, options.timeZone) : undefined;
  if (guess && options.dateOrder) guess.mapping.dateOrder = options.dateOrder;
  const as = options.as ?? 'usage';
  const catalog = async () => ({ skus: {}, imports: guess && { [as]: guess.mapping } });
  const notes: string[] = [];
  const onNote = (note: string) => void notes.push(note);
  const { survey, unusable, reusedIds } = await surveyEntries(
    reader(path, all, { ...options, as: guess && as, catalog, onNote }),
  );
  if (survey.skus.size === 0) {
    const cause =
      guess && unusable
        ? 'no row fits the columns that were guessed, so write its mapping in imports'
        : 'it holds no usage';
    const detail = unusable?.first ?? notes.at(-1)?.replace(`${nameOf(path)}: `, '');
    throw new FileError(path, undefined, detail ? `${cause}; ${detail}` : cause);
  }
  // The id alone would take these rows for repeats.
  const { id, time } = guess?.mapping ?? {};
  if (guess && reusedIds > 0 && typeof id === 'string' && typeof time === 'string') guess.mapping.id = [id, time];
  return { text: starterText(survey, options.timeZone ?? 'UTC', guess && [as, guess]), as: guess && as, unusable };
}

/** A commented configuration that bills a file of usage. `options.as` names the mapping, if one is needed. */
export async function starterConfig(path: string, options: ReadOptions = {}): Promise<Starter> {
  const file = await openEventFile(path, options);
  return startFrom(path, file, options).finally(file.close);
}
