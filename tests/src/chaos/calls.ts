// Recognizes the workers' Redis commands on the wire.
import { createHash } from 'node:crypto';
import acknowledgeScript from '../../../packages/store/src/lua/acknowledge.lua?raw';
import commitScript from '../../../packages/store/src/lua/commit.lua?raw';

export type Call =
  | { kind: 'commit'; epoch: string; hasOutputs: boolean; /** It leaves the input offset as it was. */ isStep: boolean }
  | { kind: 'acknowledge' | 'read' | 'scan' | 'other' };

/** The lines of commit.lua that `--without` takes out. */
export const GUARDS = {
  fence: "if stored[1] ~= ARGV[1] then return 'fenced' end",
  'position-check': "if (stored[2] or '') ~= ARGV[2] then return 'moved' end",
};
export type Guard = keyof typeof GUARDS;

const sha = (script: string | Buffer) => createHash('sha1').update(script).digest('hex');
const [COMMIT, ACKNOWLEDGE] = [sha(commitScript), sha(acknowledgeScript)];

/** Turns the guard into a comment, in place. */
function disable(script: Buffer, guard: Guard): void {
  const at = script.indexOf(GUARDS[guard]);
  if (at < 0) throw new Error(`commit.lua no longer has the line "${GUARDS[guard]}"`);
  script.write('--', at);
}

/** With `without`, commit.lua loses that guard on its way to Redis. */
export function readCall([name, script, keyCount, ...rest]: Buffer[], without?: Guard): Call {
  const command = String(name).toLowerCase();
  if (command === 'hmget') return { kind: 'read' };
  if (command === 'hscan') return { kind: 'scan' };
  if (!script || !command.startsWith('eval')) return { kind: 'other' };
  const id = command === 'eval' ? sha(script) : String(script);
  if (id !== COMMIT) return { kind: id === ACKNOWLEDGE ? 'acknowledge' : 'other' };
  if (without && command === 'eval') disable(script, without);
  const [epoch = '', expected = ''] = rest.slice(Number(keyCount), Number(keyCount) + 2).map(String);
  const meta = rest.slice(-24).map(String);
  const field = (wanted: string) => parseInt(meta[meta.lastIndexOf(wanted) + 1] ?? '');
  return {
    kind: 'commit',
    epoch,
    hasOutputs: field('outboxDepth') > 0,
    isStep: field('position') === parseInt(expected),
  };
}
