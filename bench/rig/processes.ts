import { execFile, fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import type { Environment } from '../../client/temporal.js';

export interface Child {
  process: ChildProcess;
  /** Resolves once it has printed a line that matches, and rejects if it exits first. */
  ready: Promise<string>;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** Runs a module of this build as a process. `onLine` gets all that it prints. */
export function startChild(
  module: URL,
  {
    args = [],
    env = {},
    readyOn,
    onLine,
  }: { args?: string[]; env?: Environment; readyOn: RegExp; onLine?: (line: string) => void },
): Child {
  const child = fork(module, args, {
    env: { PATH: process.env.PATH, HOME: process.env.HOME, ...env },
    silent: true,
    execArgv: [],
  });
  child.disconnect();
  const exited = once(child, 'exit');
  let lastLine = '';
  const ready = new Promise<string>((resolve, reject) => {
    for (const input of [child.stdout, child.stderr]) {
      if (!input) continue;
      createInterface({ input }).on('line', (line) => {
        lastLine = line;
        onLine?.(line);
        if (readyOn.test(line)) resolve(line);
      });
    }
    void exited.then(() => reject(new Error(`${module.pathname} ${args.join(' ')} exited: ${lastLine}`)));
  });
  ready.catch(() => {});
  return {
    process: child,
    ready,
    async stop(signal = 'SIGKILL') {
      child.kill(signal);
      await exited;
    },
  };
}

/** Returns what ends the watch, and gives the highest resident memory in MB, with that of its children. */
export function watchMemory({ process: { pid } }: Child): () => number {
  let megabytes = 0;
  const sampler = setInterval(() => {
    promisify(execFile)('ps', ['-A', '-o', 'pid=,ppid=,rss=']).then(
      ({ stdout }) => {
        const rows = stdout.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
        const kilobytes = rows.reduce(
          (sum, [own, parent, rss = 0]) => (own === pid || parent === pid ? sum + rss : sum),
          0,
        );
        megabytes = Math.max(megabytes, kilobytes / 1024);
      },
      () => {},
    );
  }, 250);
  return () => (clearInterval(sampler), megabytes);
}
