import { z } from 'zod';
import { qaItemSchema } from '../apply/application.js';

/** An item of the queue of decisions. It names no person. */
export const waitingSendSchema = qaItemSchema
  .pick({ cause: true, reason: true, outcome_unknown: true })
  .extend({
    kind: z.enum(['application', 'write']),
    id: z.string(),
    recipient: z.string().describe("The career site's label, or the integration's id"),
    subject: z.string().describe("The posting's URL, or the write's action"),
    since: z.iso.datetime(),
    deadline: z.iso.datetime().nullable().describe('When it fails by itself. A write never does'),
  });
export type WaitingSend = z.output<typeof waitingSendSchema>;
