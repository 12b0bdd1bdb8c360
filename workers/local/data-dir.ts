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

const [LOCK, SECRETS, URL_FILE] = ['syncline.pid', 'secrets.json', 'url'];

export interface DataDir {
  path: string;
  secrets: Secrets;
  /** Lets the other commands find this server. */
  announce(url: string): void;
  stop(): void;
}

/** Takes the directory for this process alone. */
export function openDataDir(given: string): DataDir {
  const path = resolve(given);
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
    lock(path);
    rmSync(join(path, URL_FILE), { force: true });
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
    announce: (url) => writeFileSync(join(path, URL_FILE), url),
    stop() {
      for (const file of [URL_FILE, LOCK]) rmSync(join(path, file), { force: true });
    },
  };
}

/** The server that runs on a data directory now, if any. */
export function findRunningServer(path: string): { url: string; apiKey: string } | undefined {
  if (!livePidIn(join(path, LOCK)) || !existsSync(join(path, URL_FILE))) return undefined;
  return { url: readFileSync(join(path, URL_FILE), 'utf8'), apiKey: readSecrets(path).apiKey };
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
  const draft = join(path, `${SECRETS}.new`);
  writeFileSync(draft, JSON.stringify(secrets, null, 2), { mode: 0o600, flush: true });
  renameSync(draft, join(path, SECRETS));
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
