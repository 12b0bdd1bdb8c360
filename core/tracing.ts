/** Spans of our own. Without an OpenTelemetry SDK in the process, all of this does nothing. */
import {
  context,
  propagation,
  ROOT_CONTEXT,
  SpanStatusCode,
  trace,
  type Span,
  type SpanOptions,
} from '@opentelemetry/api';
import { codeOf } from './errors.js';

export const tracer = trace.getTracer('syncline');

/** The active span as a W3C `traceparent`, for storing beside work that another process takes up. */
export function currentTraceparent(): string | undefined {
  const carrier: { traceparent?: string } = {};
  propagation.inject(context.active(), carrier);
  return carrier.traceparent;
}

/** Runs `work` as a child of the span that `traceparent` names, or outside any trace. */
export function continueTrace<T>(traceparent: string | undefined, work: () => T): T {
  return context.with(propagation.extract(ROOT_CONTEXT, { traceparent }), work);
}

export function markFailed(span: Span, type: string): void {
  span.setAttribute('error.type', type).setStatus({ code: SpanStatusCode.ERROR });
}

/** A failure is recorded by its kind alone, since its message can quote a record or a secret. */
export function inSpan<T>(name: string, options: SpanOptions, work: (span: Span) => Promise<T>): Promise<T> {
  return tracer.startActiveSpan(name, options, async (span) => {
    try {
      return await work(span);
    } catch (error) {
      markFailed(span, codeOf(error) ?? (error instanceof Error ? error.name : 'Error'));
      throw error;
    } finally {
      span.end();
    }
  });
}
