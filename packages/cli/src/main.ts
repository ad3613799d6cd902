import { Command, CommanderError } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { addInitConfig } from './commands/init-config.ts';
import { addBill } from './commands/bill.ts';
import { addExplain } from './commands/explain.ts';
import { addEstimate } from './commands/estimate.ts';
import { addExport } from './commands/export.ts';
import { addInit } from './commands/init.ts';
import { addApply } from './commands/apply.ts';
import { addConfig } from './commands/config.ts';
import { addAccount } from './commands/account.ts';
import { addDiscard } from './commands/discard.ts';
import { addSend } from './commands/send.ts';
import { addTick } from './commands/tick.ts';
import { addWorker } from './commands/worker.ts';
import { addApi } from './commands/api.ts';
import { addStatus } from './commands/status.ts';
import { addRejected } from './commands/rejected.ts';
import { addWebhook } from './commands/webhook.ts';
import { addAudit } from './commands/audit.ts';
import { addReshard } from './commands/reshard.ts';
import { addCheckpoint } from './commands/checkpoint.ts';
import { addRebuild } from './commands/rebuild.ts';
import { addZoneData } from './commands/zone-data.ts';
import { addDev } from './commands/dev.ts';
import { addAgent } from './commands/agent.ts';
import { printable } from './terminal.ts';

const COULD_NOT_RUN = 2;

// A command imports what it needs when it runs, so that each starts without loading the others' libraries.
const COMMANDS = [
  // With no servers
  addInitConfig,
  addBill,
  // On files or on a deployment
  addExplain,
  addEstimate,
  addExport,
  // On a deployment
  addInit,
  addApply,
  addConfig,
  addAccount,
  addDiscard,
  addSend,
  addTick,
  addWorker,
  addApi,
  addAgent,
  addStatus,
  addRejected,
  addWebhook,
  addAudit,
  addReshard,
  addCheckpoint,
  addRebuild,
  addZoneData,
  addDev,
];

const program = new Command('meterline')
  .description('Usage metering and billing on Kafka and Redis')
  .version(manifest.version)
  .showSuggestionAfterError()
  .exitOverride();
for (const add of COMMANDS) add(program);

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : COULD_NOT_RUN));

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) {
    const bug = error instanceof TypeError || error instanceof ReferenceError;
    const message = error instanceof Error ? (bug && error.stack) || error.message : String(error);
    console.error(`meterline: ${message.split('\n').map(printable).join('\n')}`);
  }
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_RUN;
}
