// Node carries its own time zone rules, and versions of them disagree on how long some hours and months are.
import { Halt } from '@meterline/store';
import type { Deployment } from './deployment.ts';
import { readNotes, writeNote } from './notes.ts';

const CHECK_EVERY_MS = 10_000;
const checkedAtMs = new WeakMap<Deployment, number>();

export const ownZoneData = () => process.versions.tz ?? 'unknown';

/** The version that the namespace is billed with. Undefined until `init` or a worker has recorded one. */
export async function readZoneData(deployment: Deployment): Promise<string | undefined> {
  let version: string | undefined;
  for (const note of await readNotes(deployment, 0)) {
    if (note.type === 'zone-data' && note.replaces === version) ({ version } = note);
  }
  return version;
}

/** Makes this process's version the namespace's, in place of `replaces`. Gives the version that then stands. */
export async function acceptZoneData(
  deployment: Deployment,
  replaces: string | undefined,
): Promise<string | undefined> {
  await writeNote(deployment, 0, { type: 'zone-data', version: ownZoneData(), replaces });
  return readZoneData(deployment);
}

/** Records this process's version if there is none yet. Gives a sentence if the namespace has another. */
export async function zoneDataProblems(deployment: Deployment): Promise<string[]> {
  const version = (await readZoneData(deployment)) ?? (await acceptZoneData(deployment, undefined));
  if (version === ownZoneData()) return [];
  return [
    `this Node has time zone data ${ownZoneData()}, and the namespace is billed with ${version}. Run a Node that has it, or change it with "meterline zone-data --accept"`,
  ];
}

/** Throws a `Halt` if the namespace has another version. An answer is good for a few seconds. */
export async function checkZoneData(deployment: Deployment): Promise<void> {
  if (performance.now() - (checkedAtMs.get(deployment) ?? -Infinity) < CHECK_EVERY_MS) return;
  const [problem] = await zoneDataProblems(deployment);
  if (problem) throw new Halt(problem);
  checkedAtMs.set(deployment, performance.now());
}
