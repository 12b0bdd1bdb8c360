import { Command, InvalidArgumentError, Option } from 'commander';
import { QUEUE_NAMES, type QueueName } from '../../workers/queues.js';
import { integer } from '../options.js';
import type { ServeOptions } from '../processes/serve.js';
import type { StartOptions } from '../processes/start.js';
import type { WorkOptions } from '../processes/work.js';

function withAddress(command: Command): Command {
  return command
    .addOption(
      new Option('--port <number>', 'the HTTP port (default: 4000)').env('PORT').argParser(integer(0, 65535)),
    )
    .addOption(
      new Option('--host <address>', 'the address to listen on').env('SYNCLINE_HOST').default('127.0.0.1'),
    );
}

function queueNames(text: string): QueueName[] {
  const given = text.split(',').map((name) => name.trim());
  const known = QUEUE_NAMES.filter((name) => given.includes(name));
  if (known.length < new Set(given).size)
    throw new InvalidArgumentError(`Give some of ${QUEUE_NAMES.join(',')}, separated by commas.`);
  return known;
}

/** Each loads only its own code, so a worker's memory holds no server, and other commands start quickly. */
export function processCommands(): Command[] {
  return [
    withAddress(new Command('start'))
      .description('run everything, with embedded Postgres and Temporal unless the environment names others')
      .option('--data-dir <dir>', 'where keys and embedded servers keep their files')
      .option('--demo', 'also run stand-in providers, connect them and print their changes')
      .action(async (options: StartOptions) => (await import('../processes/start.js')).start(options)),
    withAddress(new Command('serve'))
      .description('run the HTTP server alone')
      .action(async (options: ServeOptions) => (await import('../processes/serve.js')).serve(options)),
    new Command('worker')
      .description('run a worker alone')
      .option('--queues <names>', `the task queues to serve (default: ${QUEUE_NAMES.join(',')})`, queueNames)
      .action(async (options: WorkOptions) => (await import('../processes/work.js')).work(options)),
    new Command('migrate')
      .description('bring the database up to date')
      .action(async () => (await import('../processes/migrate.js')).migrateDatabase()),
  ];
}
