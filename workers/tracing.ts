import { diag, DiagLogLevel } from '@opentelemetry/api';
import type { ClientInterceptors } from '@temporalio/client';
import type { ActivityInterceptorsFactory } from '@temporalio/worker';
import type { Logger } from 'pino';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Environment } from '../client/temporal.js';
import { SECOND } from '../core/duration.js';

/** A collector that is down must not hold up a process that is stopping. */
const LAST_EXPORT_MS = 2 * SECOND;

export interface Tracing {
  clientInterceptors: ClientInterceptors;
  activityInterceptor: ActivityInterceptorsFactory;
  stop(): Promise<void>;
}

/** Only where a variable says where traces go, since OpenTelemetry would otherwise call a default address. */
export async function startTracing(env: Environment, log: Logger): Promise<Tracing | undefined> {
  if (
    !env.OTEL_EXPORTER_OTLP_ENDPOINT &&
    !env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT &&
    !env.OTEL_TRACES_EXPORTER
  )
    return undefined;
  const { NodeSDK, core, resources } = await import('@opentelemetry/sdk-node');
  const temporal = await import('@temporalio/interceptors-opentelemetry');

  // Otherwise a collector that refuses the spans goes unnoticed. OTEL_LOG_LEVEL replaces this.
  const warn = (message: string) => log.warn(`OpenTelemetry: ${message}`);
  diag.setLogger({ error: warn, warn, info: warn, debug: warn, verbose: warn }, DiagLogLevel.WARN);
  const sdk = new NodeSDK({
    resource: resources
      .defaultResource()
      .merge(resources.resourceFromAttributes({ 'service.name': 'syncline' })),
    resourceDetectors: [resources.hostDetector, resources.envDetector],
    // Baggage is a caller's free text, and would enter Temporal's histories.
    textMapPropagator: new core.W3CTraceContextPropagator(),
    metricReaders: [],
    logRecordProcessors: [],
  });
  sdk.start();
  return {
    clientInterceptors: { workflow: [new temporal.OpenTelemetryWorkflowClientInterceptor()] },
    activityInterceptor: (context) => ({
      inbound: new temporal.OpenTelemetryActivityInboundInterceptor(context),
    }),
    stop: () =>
      Promise.race([sdk.shutdown().catch(() => {}), sleep(LAST_EXPORT_MS, undefined, { ref: false })]),
  };
}
