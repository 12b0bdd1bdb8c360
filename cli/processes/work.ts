import { setFlagsFromString } from 'node:v8';
import { runUntilStopped } from '../../workers/lifetime.js';
import { startWorker } from '../../workers/worker.js';
import { openMigrated } from './open-migrated.js';

/** On a machine with much memory, V8 lets a heap reach four times its live data before it collects. A worker has two heaps. */
export function collectGarbageEarly(): void {
  setFlagsFromString('--heap-growing-percent=50');
}

export function work(): Promise<void> {
  collectGarbageEarly();
  return runUntilStopped(async (lifetime) => {
    const services = await openMigrated(lifetime);
    lifetime.add(await startWorker(services));
    services.log.info('The worker is running');
  });
}
