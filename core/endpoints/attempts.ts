import { z } from 'zod';

/**
 * `unavailable` says nothing about the event: no answer, an overload, a wrong address or password.
 * `rejected` (such as HTTP 400) and `crashed` (HTTP 500) may be about this very event.
 */
const outcomeSchema = z.enum(['delivered', 'unavailable', 'rejected', 'crashed', 'gone']);

export const attemptSchema = z.object({
  id: z.string(),
  event_id: z.uuid(),
  event_type: z.string(),
  purpose: z.enum(['delivery', 'replay', 'probe', 'test']),
  outcome: outcomeSchema,
  status: z.int().nullable().describe('HTTP or SMTP'),
  error: z.string().nullable(),
  answer: z.string().nullable().describe("The start of a refusal's body, until the next erasure"),
  duration_ms: z.int(),
  attempted_at: z.iso.datetime(),
});
export const listedAttemptSchema = attemptSchema.extend({
  integration_id: z.string().nullable().describe('Whose event it was'),
  integration_label: z.string().nullable(),
});
export type ListedAttempt = z.infer<typeof listedAttemptSchema>;
export type LoggedAttempt = z.infer<typeof attemptSchema>;

export interface SendResult extends Pick<LoggedAttempt, 'outcome' | 'status' | 'error'> {
  answer?: string;
  retryAfterMs?: number;
}
