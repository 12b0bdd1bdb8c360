import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** Milliseconds of CPU time, on all threads. Other load on the machine moves it less than it moves the clock. */
export function cpuTime(task: () => unknown): number {
  collectGarbage();
  const start = process.cpuUsage();
  task();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** Each task's median CPU time. Tasks take turns, so that a slow spell hits them all alike. */
export function medianCpuTimes<Name extends string>(
  tasks: Record<Name, () => unknown>,
  rounds = 5,
): Record<Name, number> {
  const runs = Object.entries<() => unknown>(tasks).map(([name, task]) => ({
    name,
    task,
    times: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) for (const { task, times } of runs) times.push(cpuTime(task));
  return Object.fromEntries(runs.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}
