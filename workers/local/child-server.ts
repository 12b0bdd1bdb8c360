import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { poll } from '../../client/poll.js';
import { SECOND } from '../../core/duration.js';
import { InputError } from '../../core/errors.js';
import { livePidIn, writePidFile } from './pid-file.js';

const START_TIMEOUT_MS = 120 * SECOND;
const STOP_TIMEOUT_MS = 20 * SECOND;

export interface ChildServer {
  /** Rejects if the server exits without being asked to. */
  ended: Promise<void>;
  stop(): Promise<void>;
}

interface ChildServerOptions extends Pick<SpawnOptions, 'cwd' | 'env' | 'uid' | 'gid'> {
  /** Names its log and its pid file in `dir`. */
  name: string;
  dir: string;
  command: string;
  args: string[];
  isReady(): Promise<boolean>;
}

/** Ends the server that `dir` has on record, such as one left by a killed process. */
export async function stopChildServer(dir: string, name: string): Promise<void> {
  const pidFile = join(dir, `${name}.pid`);
  const killAt = Date.now() + STOP_TIMEOUT_MS;
  signalIfLive(pidFile, 'SIGINT');
  await poll(() => {
    if (Date.now() > killAt) signalIfLive(pidFile, 'SIGKILL');
    return Promise.resolve(livePidIn(pidFile) ? undefined : true);
  });
  rmSync(pidFile, { force: true });
}

function signalIfLive(pidFile: string, signal: NodeJS.Signals): void {
  const pid = livePidIn(pidFile);
  try {
    if (pid) process.kill(pid, signal);
  } catch (error) {
    if (livePidIn(pidFile)) throw error;
  }
}

export async function startChildServer(options: ChildServerOptions): Promise<ChildServer> {
  const { name, dir, command, args, cwd, env, uid, gid } = options;
  const logFile = join(dir, `${name}.log`);
  const log = openSync(logFile, 'w', 0o600);
  // Detached, so that Ctrl-C reaches only us, and the server outlives the work that still needs it.
  const child = spawn(command, args, { cwd, env, uid, gid, detached: true, stdio: ['ignore', log, log] });
  closeSync(log);
  await once(child, 'spawn');
  writePidFile(join(dir, `${name}.pid`), Number(child.pid));
  // Its input closes when we die, even by kill -9. It then takes the server with it.
  const watchdog = spawn('/bin/sh', ['-c', 'read _; kill -INT "$0"', String(child.pid)], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });

  const failure = (what: string) => {
    const lastLines = readFileSync(logFile, 'utf8').trim().split('\n').slice(-5).join('\n');
    return new InputError(`The embedded ${name} server ${what}. ${logFile} ends with:\n${lastLines}`);
  };
  let isStopping = false;
  const ended = once(child, 'exit').then(() => {
    watchdog.kill('SIGKILL');
    if (!isStopping) throw failure('stopped');
  });
  async function stop(): Promise<void> {
    isStopping = true;
    await stopChildServer(dir, name);
  }

  const giveUpAt = Date.now() + START_TIMEOUT_MS;
  const starting = new AbortController();
  const ready = poll(async () => {
    if (Date.now() > giveUpAt) throw failure('did not start in time');
    return (await options.isReady()) || undefined;
  }, starting.signal);
  try {
    await Promise.race([ready, ended]);
    return { ended, stop };
  } catch (error) {
    starting.abort();
    await stop();
    throw error;
  }
}
