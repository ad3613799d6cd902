import { createHash, randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { cached, progress } from './cache.ts';
import { findJava, mavenClasspath, QUICK_JVM_FLAGS } from './java.ts';
import { loneNodeSettings, settingsFile, writeSettings } from './kafka-settings.ts';
import { freeAddress } from './ports.ts';
import { run } from './run.ts';
import { type Launch, supervise } from './supervise.ts';

export const KAFKA_VERSION = '4.1.2';

export type Jvm = 'quick' | 'benchmark';

export interface KafkaInstall {
  java: string;
  classpath: string;
  archiveFlags: string[];
}

const JVM_FLAGS = {
  quick: QUICK_JVM_FLAGS,
  benchmark: ['-Xms1g', '-Xmx1g', '-XX:+UseG1GC', '-XX:MaxGCPauseMillis=20', '-XX:InitiatingHeapOccupancyPercent=35'],
};

const QUIET_FLAGS = [
  '-XX:-UsePerfData',
  '-Dorg.slf4j.simpleLogger.defaultLogLevel=warn',
  '-Dorg.slf4j.simpleLogger.log.kafka.server.KafkaRaftServer=info',
];

const ARCHIVE = 'kafka.jsa';

export const newKafkaId = (): string => randomBytes(16).toString('base64url');

function javaArgs({ classpath, archiveFlags }: KafkaInstall, dataDir: string, jvm: Jvm): string[] {
  return [...JVM_FLAGS[jvm], ...QUIET_FLAGS, `-Djava.io.tmpdir=${dataDir}`, ...archiveFlags, '-cp', classpath];
}

export async function formatNode(
  kafka: KafkaInstall,
  dataDir: string,
  { clusterId = newKafkaId(), args = [] }: { clusterId?: string; args?: string[] } = {},
): Promise<void> {
  const format = ['format', '--config', settingsFile(dataDir), `--cluster-id=${clusterId}`, ...args];
  await run(kafka.java, [...javaArgs(kafka, dataDir, 'quick'), 'kafka.tools.StorageTool', ...format]);
}

export function nodeLaunch(kafka: KafkaInstall, dataDir: string, jvm: Jvm = 'quick'): Launch {
  const args = [...javaArgs(kafka, dataDir, jvm), 'kafka.Kafka', settingsFile(dataDir)];
  return { command: kafka.java, args, ready: /Kafka Server started/ };
}

/** Starts a node once to see which classes it loads, and saves them in a form that later starts only have to map. */
async function archiveClasses(kafka: KafkaInstall, dir: string): Promise<void> {
  progress("archiving Kafka's classes (first use only)");
  const list = join(dir, 'classes.txt');
  const listing = { ...kafka, archiveFlags: [`-XX:DumpLoadedClassList=${list}`] };
  const node = await supervise('Kafka', async (dataDir) => {
    await writeSettings(dataDir, await loneNodeSettings([{ name: 'PLAINTEXT', address: await freeAddress() }]));
    await formatNode(kafka, dataDir);
    return nodeLaunch(listing, dataDir);
  });
  await node.stop();
  const dump = ['-Xshare:dump', `-XX:SharedClassListFile=${list}`, `-XX:SharedArchiveFile=${join(dir, ARCHIVE)}`];
  // Java starts without an archive that is missing or does not fit, only more slowly.
  await run(kafka.java, [...dump, '-cp', kafka.classpath]).catch(() => progress('this Java cannot archive classes'));
}

export async function findKafka(): Promise<KafkaInstall> {
  const java = await findJava();
  const jars = await mavenClasspath([`org.apache.kafka:kafka_2.13:${KAFKA_VERSION}`, 'org.slf4j:slf4j-simple:1.7.36']);
  const plain = { java, classpath: jars, archiveFlags: [] };
  const name = createHash('sha256')
    .update(await run(java, ['-version']))
    .update(jars)
    .digest('hex')
    .slice(0, 16);
  const dir = await cached('classes', name, (partial) => archiveClasses(plain, partial));
  return { ...plain, archiveFlags: [`-XX:SharedArchiveFile=${join(dir, ARCHIVE)}`] };
}
