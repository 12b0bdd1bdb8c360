#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command } from 'commander';
import pc from 'picocolors';
import { InputError, messageOf } from '../core/errors.js';
import { accessCommands } from './commands/access.js';
import { addCommand } from './commands/add.js';
import { changesCommand } from './commands/changes.js';
import { configCommand } from './commands/config.js';
import { diffCommand } from './commands/diff.js';
import { doctorCommand } from './commands/doctor.js';
import { endpointsCommand } from './commands/endpoints.js';
import { feedCommands } from './commands/feeds.js';
import { integrationCommands } from './commands/integrations.js';
import { linkCommand } from './commands/link.js';
import { peopleCommand } from './commands/people.js';
import { processCommands } from './commands/processes.js';
import { providerCommand } from './commands/provider.js';
import { qaCommand } from './commands/qa.js';
import { resolveCommand } from './commands/resolve.js';
import { scimTokenCommand } from './commands/scim.js';
import { runsCommand, syncCommand } from './commands/sync.js';
import { updateCommand } from './commands/update.js';
import { printable } from './render-difference.js';

const { version } = createRequire(import.meta.url)('#package') as { version: string };
const program = new Command('syncline')
  .version(version)
  .description("Mirrors customers' ATS, HRIS and LMS data into your Postgres, and tells you what changed");
const groups = {
  'Run it:': [...processCommands(), doctorCommand(), configCommand()],
  'Access:': accessCommands(),
  'Integrations:': [
    addCommand(),
    linkCommand(),
    updateCommand(),
    syncCommand(),
    runsCommand(),
    resolveCommand(),
    ...integrationCommands(),
    ...feedCommands(),
    scimTokenCommand(),
    peopleCommand(),
    providerCommand(),
  ],
  'Changes:': [changesCommand(), endpointsCommand(), diffCommand()],
  'AI Apply:': [qaCommand()],
};
for (const [heading, commands] of Object.entries(groups))
  for (const command of commands) program.addCommand(command.helpGroup(heading));

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  const text = error instanceof InputError ? error.message : ((error as Error).stack ?? messageOf(error));
  console.error(`${pc.red('error:')} ${text.split('\n').map(printable).join('\n')}`);
  process.exit(1);
}
