// Turns a section of a page into the shell script that a reader would type.
import { readFileSync } from 'node:fs';

const ROOT = new URL('../../../', import.meta.url);
/** A code block with the paragraph before it, or a heading. */
const PART = /^((?:(?!```|#).+\n)*)\n?^```(\w*)\n([^]*?)^```$|^(#+) (.*)$/gm;

interface Block {
  lead: string;
  language: string;
  code: string;
}

function blocksOf(markdown: string, section: string | undefined): Block[] {
  const blocks: Block[] = [];
  let depth = section === undefined ? 0 : undefined;
  for (const [, lead = '', language = '', code, marks = '', heading] of markdown.matchAll(PART)) {
    if (code !== undefined) {
      if (depth !== undefined) blocks.push({ lead: lead.replaceAll('\n', ' '), language, code });
    } else if (depth === undefined) depth = heading === section ? marks.length : undefined;
    else if (marks.length <= depth) break;
  }
  return blocks;
}

/** Shell blocks are run. Another is saved if its paragraph says "as `NAME`", and started if it says "run `COMMAND`". */
function commandsOf({ lead, language, code }: Block): string {
  if (language === 'sh') return code;
  const file = /\bas `([\w-]+\.\w+)`/.exec(lead)?.[1];
  const command = /\brun `([^`]+)`/.exec(lead)?.[1];
  if (!file) return '';
  return `cat > ${file} <<'END_OF_FILE'\n${code}END_OF_FILE\n${command ? `${command} &\n` : ''}`;
}

export function scriptOf(markdown: string, section?: string): string {
  const script = blocksOf(markdown, section).map(commandsOf).join('');
  if (!script) throw new Error(`${section ? `"${section}"` : 'the page'} is missing, or has nothing to run`);
  return script;
}

/** `page` is a path from the root of the repository. Without a `section`, it is all of the page. */
export const readGuide = (page: string, section?: string): string =>
  scriptOf(readFileSync(new URL(page, ROOT), 'utf8'), section);
