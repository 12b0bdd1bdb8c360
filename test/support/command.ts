import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { afterAll } from '@jest/globals';
import { eventually, tempDir } from './basics.js';

export const BIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

const running = new Set();
afterAll(() => Promise.all([...running].map((command) => command.kill('SIGKILL'))));

/** The built command as a process of its own. It sees none of the developer's settings or data. */
export function startCommand(args, env = {}, { bin = BIN, ...options } = {}) {
  const { PATH, SYNCLINE_TEMPORAL_CLI } = process.env;
  const child = spawn(process.execPath, [bin, ...args], {
    env: { PATH, SYNCLINE_TEMPORAL_CLI, XDG_DATA_HOME: tempDir(), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    ...options,
  });
  const command = {
    pid: child.pid,
    stdout: '',
    stderr: '',
    ended: once(child, 'close').then(([code]) => {
      running.delete(command);
      return { code, stdout: command.stdout, stderr: command.stderr };
    }),
    signal: (signal) => child.kill(signal),
    kill(signal) {
      child.kill(signal);
      return command.ended;
    },
    /** The match, once either stream has it. Fails at once if the process has ended without it. */
    async prints(pattern) {
      const find = () => pattern.exec(command.stdout + command.stderr);
      // On a timeout too, the error below says more than that of `eventually`.
      await eventually(() => find() !== null || !running.has(command), 100_000).catch(() => {});
      const match = find();
      if (!match) throw new Error(`No ${pattern} in:\n${command.stdout}${command.stderr}`);
      return match;
    },
  };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (command[stream] += text));
  running.add(command);
  return command;
}

export const runCommand = (args, env = {}) => startCommand(args, env).ended;

export async function startWorkerProcess(stack) {
  const worker = startCommand(['worker'], { ...stack.env, SYNCLINE_LOG_LEVEL: 'info' });
  await worker.prints(/The worker is running/);
  return worker;
}

export async function startServerProcess(stack, port = 0) {
  const server = startCommand(['serve', '--port', String(port)], {
    ...stack.env,
    SYNCLINE_LOG_LEVEL: 'info',
  });
  const [, url] = await server.prints(/"url":"([^"]+)"/);
  return { ...server, url };
}
