import { isSeq } from 'yaml';
import type { Chunks } from './bytes.ts';
import { readLines } from './lines.ts';
import { FileError, type FileEntry } from './types.ts';
import { YamlText } from './yaml.ts';

/** A longer file is parsed in pieces, cut between events. An alias reaches only the anchors of its own piece. */
const PIECE_CHARACTERS = 256 * 1024;
const LONGEST_PIECE_CHARACTERS = 8 * PIECE_CHARACTERS;

function readPiece(file: string, text: string, firstLine: number): FileEntry[] {
  const yaml = new YamlText(file, text, firstLine);
  return yaml.roots
    .flatMap((root) => (isSeq(root) ? root.items : [root]))
    .map((node) => ({ file, line: yaml.lineOf(node), json: JSON.stringify(yaml.read(node)) }));
}

/** A list of events, or one event in each document. */
export async function* readYamlEvents(file: string, chunks: Chunks): AsyncIterable<FileEntry[]> {
  let [piece, firstLine, line] = ['', 1, 0];
  /** How the items of the document's list start. False where it is no list, and undefined until that is known. */
  let bullet: string | false | undefined;
  for await (const lines of readLines(chunks)) {
    for (const text of lines) {
      line++;
      if (typeof text !== 'string') throw new FileError(file, line, text.rejection.message);
      const startsDocument = /^---(\s|$)/.test(text);
      const dash = /^ *-(?=\s|$)/.exec(text)?.[0];
      if (startsDocument) bullet = undefined;
      else if (!/^\s*([#%]|$)/.test(text)) bullet ??= dash ?? false;
      if (piece.length > PIECE_CHARACTERS && (startsDocument || (dash !== undefined && dash === bullet))) {
        yield readPiece(file, piece, firstLine);
        [piece, firstLine] = ['', line];
      }
      piece += `${text}\n`;
      if (piece.length > LONGEST_PIECE_CHARACTERS) {
        throw new FileError(file, line, 'this YAML value is too long; start each event with "- " or "---"');
      }
    }
  }
  yield readPiece(file, piece, firstLine);
}
