import { appendFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { DEPENDENCY_PLUGIN, dependency, findJava, mavenProject, QUICK_JVM_FLAGS } from './java.ts';
import { freePort, HOST } from './ports.ts';
import { type ServerProcess, supervise } from './supervise.ts';

export interface RegistryServer extends ServerProcess {
  /** The root of the Confluent-compatible API. It has a path. */
  url: string;
}

export const APICURIO_VERSION = '2.1.5.Final';
export const CONFLUENT_API_PATH = '/apis/ccompat/v6';

const QUARKUS_VERSION = '2.2.3.Final';
const APP = `io.apicurio:apicurio-registry-app:${APICURIO_VERSION}`;

// Apicurio names its JSON Schema library by coordinates that Maven Central lacks; it is there under others.
const WITHOUT_EVERIT = `<exclusions><exclusion>
<groupId>com.github.everit-org.json-schema</groupId><artifactId>*</artifactId></exclusion></exclusions>`;

const PROJECT = `<build><finalName>registry</finalName></build>
<dependencyManagement><dependencies>
${dependency(`io.quarkus:quarkus-bom:${QUARKUS_VERSION}`, '<type>pom</type><scope>import</scope>')}
</dependencies></dependencyManagement>
<dependencies>
${dependency(APP, WITHOUT_EVERIT)}
${dependency('com.github.erosb:everit-json-schema:1.14.1')}
</dependencies>`;

const INDEX_THE_APP = `
quarkus.index-dependency.app.group-id=io.apicurio
quarkus.index-dependency.app.artifact-id=apicurio-registry-app
`;

/** The registry's runnable jar. Maven Central has only its classes, so Quarkus assembles it, once, in the cache. */
export async function fetchRegistry(): Promise<string> {
  const project = { what: `Apicurio Registry ${APICURIO_VERSION}`, body: PROJECT };
  const dir = await mavenProject(project, async (partial, mvn) => {
    const classes = join(partial, 'target', 'classes');
    await mvn(
      `${DEPENDENCY_PLUGIN}:unpack`,
      `-Dartifact=${APP}`,
      '-Dmdep.unpack.includes=application.properties',
      `-DoutputDirectory=${classes}`,
    );
    await appendFile(join(classes, 'application.properties'), INDEX_THE_APP);
    await mvn(`io.quarkus:quarkus-maven-plugin:${QUARKUS_VERSION}:build`, '-Dquarkus.profile=prod');
    await rm(classes, { recursive: true });
  });
  return join(dir, 'target', 'registry-runner.jar');
}

/** Apicurio Registry on loopback. Its database is a file, so that a restart keeps the schemas and their ids. */
export async function startRegistry(): Promise<RegistryServer> {
  const java = await findJava();
  const jar = await fetchRegistry();
  const port = await freePort();
  const server = await supervise('Registry', async (dataDir) => {
    const properties = {
      'java.io.tmpdir': dataDir,
      'quarkus.http.host': HOST,
      'quarkus.http.port': port,
      'quarkus.http.cors': false,
      'quarkus.datasource.jdbc.url': 'jdbc:h2:file:./registry;WRITE_DELAY=0',
      // Confluent's default.
      'registry.rules.global.compatibility': 'BACKWARD',
    };
    const flags = Object.entries(properties).map(([name, value]) => `-D${name}=${value}`);
    return {
      command: java,
      args: [...QUICK_JVM_FLAGS, '-XX:-UsePerfData', ...flags, '-jar', jar],
      ready: /Listening on: /,
    };
  });
  return Object.assign(server, { url: `http://${HOST}:${port}${CONFLUENT_API_PATH}` });
}
