import { execFile } from 'node:child_process';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { KAFKA_VERSION, findJava, mavenClasspath } from '@meterline/servers';
import { JAVA_SOURCES } from './paths.ts';

export const runProgram = promisify(execFile);

const ARTIFACTS = [
  `org.apache.kafka:kafka-streams:${KAFKA_VERSION}`,
  'org.apache.avro:avro:1.12.0',
  'org.slf4j:slf4j-simple:1.7.36',
];

/** Compiles bench/java into the folder. A class name and its arguments go after `args`. */
export async function compileJava(folder: string): Promise<{ command: string; args: string[] }> {
  const [command, jars] = await Promise.all([findJava(), mavenClasspath(ARTIFACTS)]);
  const javac = join(dirname(realpathSync(command)), 'javac');
  if (!existsSync(javac)) throw new Error('the Kafka Streams job needs a JDK (Debian: default-jdk-headless)');
  const sources = readdirSync(JAVA_SOURCES).map((file) => join(JAVA_SOURCES, file));
  await runProgram(javac, ['-J-XX:TieredStopAtLevel=1', '-proc:none', '-cp', jars, '-d', folder, ...sources]);
  const flags = [`-Djava.io.tmpdir=${folder}`, '-Dorg.slf4j.simpleLogger.defaultLogLevel=warn'];
  return { command, args: [...flags, '-cp', jars + delimiter + folder] };
}
