import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;

const SETTLE_MS = 200;

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.floor(sorted.length / 2)] ?? NaN;
}

/** Milliseconds of CPU time, on all threads. Other load on the machine moves it less than it moves the clock. */
async function cpuTime(task: () => unknown): Promise<number> {
  collectGarbage();
  // Sweeping goes on in the background, and would be charged to the task.
  await setTimeout(SETTLE_MS);
  const start = process.cpuUsage();
  await task();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** Each task's median CPU time. Tasks take turns, so that a slow spell hits them all alike. */
export async function medianCpuTimes<Name extends string>(
  tasks: Record<Name, () => unknown>,
  rounds = 5,
): Promise<Record<Name, number>> {
  const runs = Object.entries<() => unknown>(tasks).map(([name, task]) => ({
    name,
    task,
    times: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { task, times } of runs) times.push(await cpuTime(task));
  }
  return Object.fromEntries(runs.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}

/** Milliseconds by the clock. */
export async function elapsed(task: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await task();
  return performance.now() - start;
}

/** Each task's median time by the clock. Tasks take turns. */
export async function medianTimes<Name extends string>(
  tasks: Record<Name, () => Promise<unknown>>,
  rounds: number,
): Promise<Record<Name, number>> {
  const runs = Object.entries<() => Promise<unknown>>(tasks).map(([name, task]) => ({
    name,
    task,
    times: [] as number[],
  }));
  for (let round = 0; round < rounds; round++)
    for (const { task, times } of runs) times.push(await elapsed(task));
  return Object.fromEntries(runs.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}
