import { createRequire } from 'node:module';
import { NativeConnection, Worker, type WorkerOptions } from '@temporalio/worker';
import pLimit from 'p-limit';
import type { Dependencies } from '../activities/dependencies.js';
import { createActivities } from '../activities/index.js';
import { SEND_LIMIT_MS } from '../activities/sends/send-once.js';
import { SendSlots } from '../activities/sends/send-slots.js';
import { ensureSearchAttributes } from '../client/search-attributes.js';
import { supervisorOf } from '../client/supervisor.js';
import { temporalSettings } from '../client/temporal.js';
import { coalesce } from '../core/coalesce.js';
import { MINUTE, SECOND } from '../core/duration.js';
import { messageOf } from '../core/errors.js';
import { endFrozenSessions } from '../store/housekeeping/frozen-sessions.js';
import { handOverWorkflows } from './handover.js';
import { ensureHousekeeping, prepareNamespace } from './namespace.js';
import { QUEUE_NAMES, QUEUES, type QueueName } from './queues.js';
import { installRuntime } from './runtime.js';
import { safeFailures } from './safe-failures.js';
import type { Services } from './services.js';
import { StreamListeners } from './streams/listeners.js';
import { endpointWaker } from './wake-endpoints.js';

export const WORKFLOW_BUNDLE = { codePath: createRequire(import.meta.url).resolve('#workflow-bundle') };

/** As long as a transaction may stand idle. */
const FROZEN_AFTER_MS = 30 * SECOND;
const HANDOVER_RETRY_MS = 2 * SECOND;

export interface RunningWorker {
  /** Rejects if the worker dies by itself. */
  ended: Promise<void>;
  stop(): Promise<void>;
}

/** Prepares the namespace, then works. */
export async function startWorker(services: Services, queues = QUEUE_NAMES): Promise<RunningWorker> {
  const { temporal } = services.client.context;
  await prepareNamespace(temporal);
  const worker = await pollTaskQueues(services, queues);

  let soon: NodeJS.Timeout | undefined;
  const handover = coalesce(
    async () => {
      const left = await handOverWorkflows(services.client.context);
      clearTimeout(soon);
      if (left > 0) soon = setTimeout(handover.poke, HANDOVER_RETRY_MS).unref();
    },
    (error) => services.log.warn(`Cannot hand over the workflows of an earlier release: ${messageOf(error)}`),
  );
  handover.poke();

  const timer = setInterval(() => {
    // The library of an earlier release may start a workflow on its own queue at any time.
    handover.poke();
    // No chore of housekeeping, which may itself be waiting for such a session's locks.
    endFrozenSessions(services.db, FROZEN_AFTER_MS).catch((error: unknown) =>
      services.log.warn(`Cannot look for frozen database sessions: ${messageOf(error)}`),
    );
    // Housekeeping restores every workflow after the loss of Temporal's database, but not its own Schedule.
    ensureSearchAttributes(temporal)
      .then(() => ensureHousekeeping(temporal))
      .catch((error: unknown) =>
        services.log.warn(`Cannot check the housekeeping Schedule: ${messageOf(error)}`),
      );
  }, MINUTE);
  return {
    ended: worker.ended,
    stop() {
      clearInterval(timer);
      clearTimeout(soon);
      return worker.stop();
    },
  };
}

/** Works without preparing the namespace. */
export async function pollTaskQueues(services: Services, queues = QUEUE_NAMES): Promise<RunningWorker> {
  const { client, log, news, tracing } = services;
  installRuntime(log, services.workerMetricsAddress);
  const { namespace, connection: options } = temporalSettings(services.env);
  const connection = await NativeConnection.connect(options);
  const deps: Dependencies = {
    ...services,
    waker: client.context.signaller,
    limitBulk: pLimit(Math.floor(services.dbConnections / 2)),
    sendSlots: new SendSlots(Math.ceil(services.urgentSlots / 4)),
  };
  const shared = {
    connection,
    namespace,
    activities: createActivities(deps, supervisorOf(client)),
    // In this order, so that a span gets only the safe failure.
    interceptors: { activity: [...(tracing ? [tracing.activityInterceptor] : []), safeFailures(log)] },
    // By default a heartbeat may be held back for most of its timeout.
    maxHeartbeatThrottleInterval: '2 seconds',
    shutdownGraceTime: '3 seconds',
    // Only a send that waits for its answer takes this long.
    shutdownForceTime: SEND_LIMIT_MS + 15 * SECOND,
  } satisfies Partial<WorkerOptions>;
  const optionsByQueue: Record<QueueName, Partial<WorkerOptions>> = {
    main: {
      workflowBundle: WORKFLOW_BUNDLE,
      maxConcurrentActivityTaskExecutions: services.urgentSlots,
      // The default grows with the heap limit, and most of our workflows are asleep.
      maxCachedWorkflows: 200,
      // How long a signal waits for a dead worker that had its workflow cached.
      stickyQueueScheduleToStartTimeout: '2 seconds',
    },
    bulk: { maxConcurrentActivityTaskExecutions: services.workerSlots },
    sends: { maxConcurrentActivityTaskExecutions: services.urgentSlots },
    deliveries: { maxConcurrentActivityTaskExecutions: services.deliverySlots },
    forms: { maxConcurrentActivityTaskExecutions: services.apply.slots },
  };
  const workers: Worker[] = [];
  for (const name of queues)
    workers.push(await Worker.create({ ...shared, ...optionsByQueue[name], taskQueue: QUEUES[name] }));
  const runs = workers.map((worker) => worker.run());

  const waker = coalesce(endpointWaker(client.context), (error) =>
    log.warn(`Cannot look for events to deliver: ${messageOf(error)}`),
  );
  // Work that is on no queue goes with the main one.
  const isMain = queues.includes('main');
  const unfollow = isMain ? news.follow(waker.poke) : undefined;
  const streams = isMain ? new StreamListeners(services) : undefined;
  return {
    ended: Promise.race(runs),
    async stop() {
      unfollow?.();
      for (const worker of workers) if (worker.getState() === 'RUNNING') worker.shutdown();
      await Promise.allSettled([...runs, waker.idle(), streams?.stop()]);
      await connection.close();
    },
  };
}
