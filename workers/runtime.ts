import { DefaultLogger, Runtime } from '@temporalio/worker';
import type { Logger } from 'pino';

/** `safeFailures` logs the failures that matter, and some of our queues carry only activities. */
const EXPECTED = /^(Activity failed|No workflows registered)/;

let isInstalled = false;

/** Temporal's SDK has one runtime for the whole process. */
export function installRuntime(log: Logger, metricsAddress?: string): void {
  if (isInstalled) return;
  isInstalled = true;
  Runtime.install({
    // We stop the parts in our own order.
    shutdownSignals: [],
    telemetryOptions: {
      logging: { filter: { core: 'ERROR', other: 'ERROR' }, forward: {} },
      metrics: metricsAddress ? { prometheus: { bindAddress: metricsAddress } } : undefined,
    },
    logger: new DefaultLogger('WARN', ({ level, message, meta }) => {
      if (EXPECTED.test(message)) return;
      const details = { err: meta?.error as unknown, workflow: meta?.workflowId as unknown };
      log[level === 'ERROR' ? 'error' : 'warn'](details, message);
    }),
  });
}
