import { DefaultLogger, Runtime, type RuntimeOptions } from '@temporalio/worker';
import type { Logger } from 'pino';
import { InputError, messageOf } from '../core/errors.js';

/** `safeFailures` logs the failures that matter, and some of our queues carry only activities. */
const EXPECTED = /^(Activity failed|No workflows registered)/;

let isInstalled = false;

/** Temporal's SDK has one runtime for the whole process. */
export function installRuntime(log: Logger, metricsAddress?: string): void {
  if (isInstalled) return;
  try {
    Runtime.install(runtimeOptions(log, metricsAddress));
  } catch (error) {
    if (!/metrics|address/i.test(messageOf(error))) throw error;
    throw new InputError(
      `Cannot serve the worker's metrics on ${metricsAddress} (${messageOf(error)}). Set SYNCLINE_WORKER_METRICS to an address of this machine, with a port that nothing else uses.`,
    );
  }
  isInstalled = true;
}

function runtimeOptions(log: Logger, metricsAddress: string | undefined): RuntimeOptions {
  return {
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
  };
}
