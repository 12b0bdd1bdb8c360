import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { codeOf, InputError, messageOf } from '../../core/errors.js';
import { livePidIn, writePidFile } from './pid-file.js';

const secretsSchema = z.object({
  apiKey: z.string(),
  encryptionKey: z.string(),
  postgresPassword: z.string(),
});
type Secrets = z.infer<typeof secretsSchema>;

const [LOCK, SECRETS, SERVER] = ['syncline.pid', 'secrets.json', 'server.json'];

export interface LocalServer {
  url: string;
  /** The variables that `start` has filled in, such as the embedded servers' addresses. */
  env: Record<string, string | undefined>;
}

export interface DataDir {
  path: string;
  secrets: Secrets;
  /** Lets the other commands find this server. */
  announce(server: LocalServer): void;
  stop(): void;
}

/** Takes the directory for this process alone. */
export function openDataDir(given: string): DataDir {
  const path = resolve(given);
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
    lock(path);
    rmSync(join(path, SERVER), { force: true });
    if (!existsSync(join(path, SECRETS))) createSecrets(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `Cannot use ${path} as the data directory (${messageOf(error)}). Choose another with --data-dir.`,
    );
  }
  return {
    path,
    secrets: readSecrets(path),
    announce: (server) => writePrivately(join(path, SERVER), server),
    stop() {
      for (const file of [SERVER, LOCK]) rmSync(join(path, file), { force: true });
    },
  };
}

/** The server that runs on a data directory now, if any. */
export function findRunningServer(path: string): LocalServer | undefined {
  if (!livePidIn(join(path, LOCK)) || !existsSync(join(path, SERVER))) return undefined;
  return JSON.parse(readFileSync(join(path, SERVER), 'utf8')) as LocalServer;
}

function lock(path: string): void {
  const file = join(path, LOCK);
  try {
    writePidFile(file, process.pid, 'wx');
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    const pid = livePidIn(file);
    if (pid)
      throw new InputError(
        `Syncline is already running on ${path}, as process ${pid}. Stop it, or choose another --data-dir.`,
      );
    rmSync(file, { force: true });
    lock(path);
  }
}

function createSecrets(path: string): void {
  const random = () => randomBytes(24).toString('hex');
  const secrets: Secrets = { apiKey: `sl_${random()}`, encryptionKey: random(), postgresPassword: random() };
  writePrivately(join(path, SECRETS), secrets);
}

/** No reader sees half of the file. */
function writePrivately(file: string, value: object): void {
  writeFileSync(`${file}.new`, JSON.stringify(value, null, 2), { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
}

function readSecrets(path: string): Secrets {
  const file = join(path, SECRETS);
  try {
    return secretsSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    throw new InputError(
      `${file} is damaged or unreadable. Restore it from a backup: the stored credentials need its key.`,
    );
  }
}
