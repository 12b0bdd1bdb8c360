import { context, SpanKind, trace } from '@opentelemetry/api';
import { continueTrace, markFailed, tracer } from '../core/tracing.js';
import { laneOf } from './admission/shares.js';
import type { App } from './dependencies.js';

/** A span for each request but probes. Like the access log, it has the route's pattern and not the URL. */
export function traceRequests(app: App): void {
  app.addHook('onRequest', (request, reply, done) => {
    const { url: route, config } = request.routeOptions;
    if (!route || laneOf(request) === 'none') return done();
    const attributes = {
      'http.request.method': request.method,
      'http.route': route,
      'syncline.request_id': request.id,
    };
    // A provider's trace is in no collector of ours, and must not decide what is sampled.
    const parent = config.open ? undefined : request.headers.traceparent?.toString();
    const span = continueTrace(parent, () =>
      tracer.startSpan(`${request.method} ${route}`, { kind: SpanKind.SERVER, attributes }),
    );
    reply.raw.once('close', () => {
      if (reply.raw.headersSent) span.setAttribute('http.response.status_code', reply.statusCode);
      if (reply.statusCode >= 500) markFailed(span, String(reply.statusCode));
      span.end();
    });
    context.with(trace.setSpan(context.active(), span), done);
  });
}
