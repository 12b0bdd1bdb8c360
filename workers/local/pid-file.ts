import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

/** When a live process started. With its id it names the process for good, since ids alone are reused. */
function startTimeOf(pid: number): string | undefined {
  if (!existsSync('/proc/self/stat'))
    return (
      spawnSync('ps', ['-o', 'lstart=', '-p', String(pid)], { encoding: 'utf8' }).stdout?.trim() || undefined
    );
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    // In a container without an init, a killed process stays a zombie.
    return fields[0] === 'Z' ? undefined : fields[19];
  } catch {
    return undefined;
  }
}

export function writePidFile(path: string, pid: number, flag: 'w' | 'wx' = 'w'): void {
  writeFileSync(path, `${pid}\n${startTimeOf(pid)}\n`, { flag });
}

/** The id of the process that the file names, if that very process still runs. */
export function livePidIn(path: string): number | undefined {
  if (!existsSync(path)) return undefined;
  const [pid, startTime] = readFileSync(path, 'utf8').split('\n');
  return startTime && startTimeOf(Number(pid)) === startTime ? Number(pid) : undefined;
}
