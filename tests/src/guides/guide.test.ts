import { expect, test } from 'vitest';
import { scriptOf } from './guide.ts';

const block = (language, code) => `\`\`\`${language}\n${code}\n\`\`\``;
const PAGE = [
  ...['# Page', block('sh', 'before'), '## Start', block('sh', '# a comment\nfirst'), '### Within'],
  ...['Save it as\n`a.mjs`, and run `node a.mjs`.', block('js', 'code'), 'It prints:', block('text', 'output')],
  ...['## Later', block('sh', 'after')],
].join('\n\n');

test("a section's commands and files are taken in order, and nothing else", () => {
  const saved = "cat > a.mjs <<'END_OF_FILE'\ncode\nEND_OF_FILE\nnode a.mjs &\n";
  expect(scriptOf(PAGE, 'Start')).toBe(`# a comment\nfirst\n${saved}`);
  expect(scriptOf(PAGE)).toBe(`before\n# a comment\nfirst\n${saved}after\n`);
  expect(() => scriptOf(PAGE, 'Renamed')).toThrow('"Renamed" is missing');
});
