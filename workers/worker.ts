import { createRequire } from 'node:module';
import { DefaultLogger, NativeConnection, Runtime, Worker } from '@temporalio/worker';
import type { Logger } from 'pino';
import { createActivities } from '../activities/index.js';
import { supervisorOf } from '../client/supervisor.js';
import { TASK_QUEUE, temporalSettings } from '../client/temporal.js';
import { MINUTE } from '../core/duration.js';
import { messageOf } from '../core/errors.js';
import { assertNamespace, ensureHousekeeping, ensureSearchAttributes } from './namespace.js';
import { safeFailures } from './safe-failures.js';
import type { Services } from './services.js';

export const WORKFLOW_BUNDLE = { codePath: createRequire(import.meta.url).resolve('#workflow-bundle') };

export interface RunningWorker {
  /** Rejects if the worker dies by itself. */
  ended: Promise<void>;
  stop(): Promise<void>;
}

/** Prepares the namespace, then works. */
export async function startWorker(services: Services): Promise<RunningWorker> {
  const { temporal } = services.client.context;
  await assertNamespace(temporal);
  await ensureSearchAttributes(temporal);
  await ensureHousekeeping(temporal);
  const worker = await pollTaskQueue(services);

  // Housekeeping restores every workflow after the loss of Temporal's database, but not its own Schedule.
  const timer = setInterval(() => {
    ensureSearchAttributes(temporal)
      .then(() => ensureHousekeeping(temporal))
      .catch((error: unknown) => services.log.warn(`Cannot check the housekeeping Schedule: ${messageOf(error)}`));
  }, MINUTE);
  return {
    ended: worker.ended,
    stop() {
      clearInterval(timer);
      return worker.stop();
    },
  };
}

export async function pollTaskQueue(services: Services): Promise<RunningWorker> {
  installRuntime(services.log);
  const { namespace, connection: options } = temporalSettings(services.env);
  const connection = await NativeConnection.connect(options);
  const worker = await Worker.create({
    connection,
    namespace,
    taskQueue: TASK_QUEUE,
    workflowBundle: WORKFLOW_BUNDLE,
    activities: createActivities(services, supervisorOf(services.client)),
    interceptors: { activity: [safeFailures(services.log)] },
    maxConcurrentActivityTaskExecutions: services.workerSlots,
    // The default grows with the heap limit, and most of our workflows are asleep.
    maxCachedWorkflows: 200,
    // How long a signal waits for a dead worker that had its workflow cached.
    stickyQueueScheduleToStartTimeout: '2 seconds',
    shutdownGraceTime: '3 seconds',
    shutdownForceTime: '30 seconds',
  });
  const ended = worker.run().finally(() => connection.close());
  return {
    ended,
    stop() {
      if (worker.getState() === 'RUNNING') worker.shutdown();
      return ended;
    },
  };
}

let runtimeInstalled = false;

function installRuntime(log: Logger): void {
  if (runtimeInstalled) return;
  runtimeInstalled = true;
  Runtime.install({
    // We stop the parts in our own order.
    shutdownSignals: [],
    telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' }, forward: {} } },
    logger: new DefaultLogger('WARN', ({ level, message, meta }) => {
      // `safeFailures` has logged those that matter.
      if (message === 'Activity failed') return;
      log[level === 'ERROR' ? 'error' : 'warn']({ err: meta?.error as unknown, workflow: meta?.workflowId as unknown }, message);
    }),
  });
}
