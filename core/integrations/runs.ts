import { z } from 'zod';
import { problemSchema } from './problems.js';

/** When several reasons meet in one run, it is recorded under the first of them here. */
export const TRIGGERS = [
  'initial',
  'manual',
  'confirmation',
  'reconfigure',
  'full_resync',
  'webhook',
  'schedule',
  'catch_up',
  'retry',
  'resume',
  'date',
] as const;
export type Trigger = (typeof TRIGGERS)[number];

/** A run keeps its latest ones. */
export const MOST_FAILED_REQUESTS = 20;

const failedRequestSchema = z.object({
  at: z.iso.datetime(),
  method: z.string(),
  path: z.string().describe('Without the query'),
  status: z.int().nullable().describe('Null if no answer came'),
  message: z.string(),
});
export type FailedRequest = z.infer<typeof failedRequestSchema>;

export const runSchema = z.object({
  id: z.uuid(),
  integration_id: z.string(),
  trigger: z.enum(TRIGGERS),
  status: z.enum(['RUNNING', 'SUCCEEDED', 'FAILED']),
  models: z.array(z.string()),
  remaining_models: z.array(z.string()).describe('The first is being fetched'),
  fetched: z.int(),
  added: z.int(),
  changed: z.int(),
  removed: z.int(),
  held: z.int().describe('Removals that wait for confirmation'),
  warnings: z.array(z.string()),
  error: problemSchema.nullable(),
  failed_requests: z
    .array(failedRequestSchema)
    .describe(`The latest ${MOST_FAILED_REQUESTS}, also those that a retry mended`),
  waiting_until: z.iso.datetime().nullable().describe("Set while the provider's rate limit holds the run"),
  started_at: z.iso.datetime(),
  finished_at: z.iso.datetime().nullable(),
});
export type Run = z.infer<typeof runSchema>;
