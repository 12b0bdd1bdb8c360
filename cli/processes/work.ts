import { setFlagsFromString } from 'node:v8';
import { serveHealth } from '../../workers/health.js';
import { runUntilStopped } from '../../workers/lifetime.js';
import type { QueueName } from '../../workers/queues.js';
import { startWorker } from '../../workers/worker.js';
import { openMigrated } from './open-migrated.js';

/** On a machine with much memory, V8 lets a heap reach four times its live data before it collects. A worker has two heaps. */
export function collectGarbageEarly(): void {
  setFlagsFromString('--heap-growing-percent=50');
}

export interface WorkOptions {
  queues?: QueueName[];
}

export function work({ queues }: WorkOptions): Promise<void> {
  collectGarbageEarly();
  return runUntilStopped(async (lifetime) => {
    const services = await openMigrated(lifetime);
    const { workerHealthAddress: address } = services;
    // Added first, so that it answers for as long as the worker finishes its sends.
    const health = address ? lifetime.add(await serveHealth(services, address)) : undefined;
    lifetime.add(await startWorker(services, queues));
    if (health) {
      health.isPolling = true;
      lifetime.add({ stop: () => (health.isPolling = false) });
    }
    services.log.info('The worker is running');
  });
}
