import { execFile } from 'node:child_process';
import { chownSync, existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { codeOf, InputError, messageOf } from '../../core/errors.js';
import { startChildServer, stopChildServer, type ChildServer } from './child-server.js';
import { reservePort } from './ports.js';
import { canRead, postgresAccount, postgresBinaries, type Account } from './postgres-account.js';

const USER = 'syncline';
const WRONG_PASSWORD = '28P01';
// A locale that the shell names but the system lacks would stop Postgres.
const ENV = { PATH: process.env.PATH, LC_ALL: 'C' };

interface PostgresOptions {
  dir: string;
  password: string;
  port?: number;
  settings?: Record<string, string>;
}

export async function startPostgres(options: PostgresOptions): Promise<ChildServer & { url: string }> {
  const { dir, password } = options;
  const account = postgresAccount();
  const binaries = postgresBinaries(account);
  const cluster = join(dir, 'postgres');
  await stopChildServer(dir, 'postgres');
  if (!existsSync(cluster)) await createCluster(cluster, binaries, account, password);
  // We hold the directory's lock and have ended its last server, so a pid in here is someone else's by now.
  rmSync(join(cluster, 'postmaster.pid'), { force: true });

  const port = await reservePort(options.port);
  const url = `postgres://${USER}:${password}@127.0.0.1:${port}/postgres`;
  const settings = { port, listen_addresses: '127.0.0.1', unix_socket_directories: '', ...options.settings };
  const server = await startChildServer({
    name: 'postgres',
    dir,
    command: join(binaries, 'postgres'),
    args: [
      '-D',
      pathFor(account, cluster),
      ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`),
    ],
    cwd: cluster,
    env: ENV,
    ...account,
    isReady: () => acceptsConnections(url),
  });
  return { ...server, url };
}

/** Made under another name first, so that an interrupted start leaves no half of a cluster. */
async function createCluster(
  cluster: string,
  binaries: string,
  account: Account,
  password: string,
): Promise<void> {
  const draft = `${cluster}.new`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { mode: 0o700 });
  if (account.uid && account.gid) chownSync(draft, account.uid, account.gid);
  const initdb = [join(binaries, 'initdb'), '-D', pathFor(account, draft), '-U', USER, '--encoding=UTF8'];
  const access = ['--auth=scram-sha-256', '--pwfile=/dev/stdin'];
  try {
    await promisify(execFile)('/bin/sh', ['-c', 'echo "$PASSWORD" | "$@"', 'sh', ...initdb, ...access], {
      ...account,
      cwd: draft,
      env: { ...ENV, PASSWORD: password },
    });
  } catch (error) {
    throw new InputError(
      `Cannot create the embedded Postgres: ${messageOf(error)}\nSet DATABASE_URL to use your own.`,
    );
  }
  renameSync(draft, cluster);
}

/** How Postgres names its folder, which is also its working directory. */
function pathFor(account: Account, folder: string): string {
  if (canRead(account, folder)) return folder;
  // The path may lead through a parent that is closed to its user, such as root's home. This one does not.
  if (existsSync('/proc/self/cwd')) return '/proc/self/cwd';
  throw new InputError(
    `Under root, Postgres runs as another user, who cannot enter ${dirname(folder)}. Run as an ordinary user, or set DATABASE_URL.`,
  );
}

async function acceptsConnections(connectionString: string): Promise<boolean> {
  const client = new pg.Client({ connectionString, ssl: false }).on('error', () => {});
  try {
    await client.connect();
    return true;
  } catch (error) {
    if (codeOf(error) !== WRONG_PASSWORD) return false;
    throw new InputError(
      "The embedded Postgres refuses its password. Restore the data directory's secrets.json.",
    );
  } finally {
    await client.end();
  }
}
