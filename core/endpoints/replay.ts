import { z } from 'zod';

export type Replay = { eventId: string } | { since: string } | { setAside: true };

export const replayCountsSchema = z.object({
  events: z.int().describe('How many are sent again. For `since`, counted up to 10,000'),
  overtaken: z
    .int()
    .describe(
      'Those whose records have a later change that was delivered. They leave the receiver with old values',
    ),
});
export type ReplayCounts = z.output<typeof replayCountsSchema>;

export const replayPreviewSchema = replayCountsSchema.extend({
  since: z.iso
    .datetime()
    .nullable()
    .describe('Of the first event. A replay since then ends on current values'),
});
export type ReplayPreview = z.output<typeof replayPreviewSchema>;
