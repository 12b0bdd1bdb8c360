import { DefaultLogger, Runtime } from '@temporalio/worker';
import type { Logger } from 'pino';

let isInstalled = false;

/** Temporal's SDK has one runtime for the whole process. */
export function installRuntime(log: Logger): void {
  if (isInstalled) return;
  isInstalled = true;
  Runtime.install({
    // We stop the parts in our own order.
    shutdownSignals: [],
    telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' }, forward: {} } },
    logger: new DefaultLogger('WARN', ({ level, message, meta }) => {
      // `safeFailures` has logged those that matter.
      if (message === 'Activity failed') return;
      const details = { err: meta?.error as unknown, workflow: meta?.workflowId as unknown };
      log[level === 'ERROR' ? 'error' : 'warn'](details, message);
    }),
  });
}
