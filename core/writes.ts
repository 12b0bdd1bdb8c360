/** A change made at a provider, such as a new application. It is stored first, and sent by a workflow. */
import { z } from 'zod';
import { failSchema } from './apply/application.js';
import { problemSchema } from './integrations/problems.js';
import { aboutSchema, type About } from './write-subjects.js';

export const writeSchema = z.object({
  id: z.string(),
  integration_id: z.string(),
  action: z.string(),
  status: z
    .enum(['PENDING', 'SUCCEEDED', 'FAILED', 'UNKNOWN'])
    .describe('UNKNOWN: it may have taken effect, and waits for a person to look'),
  about: aboutSchema.nullable().describe('The candidate and the job, where it has them'),
  result: z.record(z.string(), z.unknown()).nullable(),
  error: problemSchema.nullable().describe('Why it failed, waits, or is unknown'),
  created_at: z.iso.datetime(),
  finished_at: z.iso.datetime().nullable(),
});
export type WriteStatus = z.output<typeof writeSchema>;

export interface WriteRequest {
  input: unknown;
  /** The provider's id of the user to act as. */
  actAs?: string;
  about?: About | null;
}

/** What has been sent so far. Times are epoch milliseconds. */
export interface Journal {
  /** The results of the steps that took effect. */
  done: Record<string, unknown>;
  /** Recorded before a request goes out, and cleared once its outcome is known. */
  intent?: { step: string; before: unknown; at: number };
  /** Passing faults in a row. */
  faults?: { count: number; since: number };
  result?: Record<string, unknown>;
}

export const resolutionSchema = failSchema.extend({
  decision: z
    .enum(['retry', 'succeeded', 'failed'])
    .describe(
      'retry: the provider does not have it, so send it again. The others close the write as it stands',
    ),
});
export type Resolution = z.output<typeof resolutionSchema>['decision'];
