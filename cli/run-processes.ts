import { setFlagsFromString } from 'node:v8';
import pc from 'picocolors';
import { databaseUrlOf, directUrlOf } from '../client/syncline.js';
import { openDatabase } from '../store/database.js';
import { assertMigrated, migrate } from '../store/migrate.js';
import { readConfig } from '../workers/config.js';
import { assertReachable } from '../workers/database.js';
import { runUntilStopped, type Lifetime } from '../workers/lifetime.js';
import { startStack, USUAL_PORTS, type Stack } from '../workers/local/stack.js';
import { defaultDataDir } from '../workers/local/user-dirs.js';
import { startServer } from '../workers/server.js';
import { openServices, type Services } from '../workers/services.js';
import { startWorker } from '../workers/worker.js';
import { Api } from './api.js';
import { demoEnvironment, runDemo } from './demo.js';
import { table } from './output.js';

export interface ServeOptions {
  host: string;
  port?: number;
}

export interface StartOptions extends ServeOptions {
  dataDir?: string;
  demo?: boolean;
}

/** On a machine with much memory, V8 lets a heap reach four times its live data before it collects. A worker has two heaps. */
function collectGarbageEarly(): void {
  setFlagsFromString('--heap-growing-percent=50');
}

export function start({ host, port, dataDir, demo }: StartOptions): Promise<void> {
  collectGarbageEarly();
  return runUntilStopped(async (lifetime) => {
    const stack = await startStack(lifetime, {
      env: demo ? demoEnvironment(process.env) : process.env,
      dataDir: dataDir ?? defaultDataDir(process.env, { demo }),
      host,
      port,
      report: console.error,
    });
    console.log(renderBanner(stack, await new Api(stack.url, stack.services.apiKey ?? '').consoleLink()));
    if (demo) await runDemo(lifetime, stack);
  });
}

export function serve({ host, port = USUAL_PORTS.http }: ServeOptions): Promise<void> {
  return runUntilStopped(async (lifetime) => {
    const services = await openMigrated(lifetime);
    const { url } = lifetime.add(await startServer(services, { host, port }));
    services.log.info({ url }, 'The server is listening');
  });
}

export function work(): Promise<void> {
  collectGarbageEarly();
  return runUntilStopped(async (lifetime) => {
    const services = await openMigrated(lifetime);
    lifetime.add(await startWorker(services));
    services.log.info('The worker is running');
  });
}

export async function migrateDatabase(): Promise<void> {
  const db = openDatabase(directUrlOf(process.env) ?? databaseUrlOf(process.env));
  try {
    await assertReachable(db);
    const applied = await migrate(db);
    console.log(applied.length > 0 ? `Applied ${applied.join(', ')}.` : 'The database is up to date.');
  } finally {
    await db.end();
  }
}

async function openMigrated(lifetime: Lifetime): Promise<Services> {
  const services = lifetime.add(await openServices(readConfig(process.env)));
  await assertReachable(services.db);
  await assertMigrated(services.db);
  return services;
}

function renderBanner({ url, dataDir, services: { env } }: Stack, consoleLink: string): string {
  // Secrets that we made show on a terminal, where they are needed. They stay out of collected logs.
  const shown = (name: string) => {
    if (process.env[name]) return `from ${name}`;
    return process.stdout.isTTY
      ? (env[name] ?? '')
      : (env[name] ?? '').replace(/\w{48,}/, '<in secrets.json>');
  };
  const rows = table([
    ['  Console', `${consoleLink} (signs in once)`],
    ['  API', `${url}, with its reference at ${url}/docs`],
    ['  API key', shown('SYNCLINE_API_KEY')],
    ['  Postgres', shown('DATABASE_URL')],
    [
      '  Temporal',
      `${env.TEMPORAL_ADDRESS}${env.TEMPORAL_UI_URL ? `, with its UI at ${env.TEMPORAL_UI_URL}` : ''}`,
    ],
    ['  Data', dataDir],
  ]);
  return `${pc.bold('Syncline is running.')} Ctrl-C stops it.\n${rows}\n`;
}
