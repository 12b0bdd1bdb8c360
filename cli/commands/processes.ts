import { Command, Option } from 'commander';
import { integer } from '../options.js';
import type { ServeOptions, StartOptions } from '../run-processes.js';

// Loaded on demand: Temporal's SDK takes a second to import, which the other commands should not pay.
const load = () => import('../run-processes.js');

function withAddress(command: Command): Command {
  return command
    .addOption(
      new Option('--port <number>', 'the HTTP port (default: 4000)').env('PORT').argParser(integer(0, 65535)),
    )
    .addOption(
      new Option('--host <address>', 'the address to listen on').env('SYNCLINE_HOST').default('127.0.0.1'),
    );
}

export function processCommands(): Command[] {
  return [
    withAddress(new Command('start'))
      .description('run everything, with embedded Postgres and Temporal unless the environment names others')
      .option('--data-dir <dir>', 'where keys and embedded servers keep their files')
      .option('--demo', 'also run stand-in providers, connect them and print their changes')
      .action(async (options: StartOptions) => (await load()).start(options)),
    withAddress(new Command('serve'))
      .description('run the HTTP server alone')
      .action(async (options: ServeOptions) => (await load()).serve(options)),
    new Command('worker').description('run a worker alone').action(async () => (await load()).work()),
    new Command('migrate')
      .description('bring the database up to date')
      .action(async () => (await load()).migrateDatabase()),
  ];
}
