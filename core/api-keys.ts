import { z } from 'zod';

export const newApiKeySchema = z.strictObject({
  name: z.string().regex(/^\w[\w .-]{0,63}$/, 'Use up to 64 letters, digits, spaces and _ . -'),
  read_only: z.boolean().default(false),
});

export const apiKeySchema = z.object({
  id: z.uuid(),
  name: z.string(),
  read_only: z.boolean(),
  created_at: z.iso.datetime(),
  last_used_at: z.iso.datetime().nullable().describe('To the minute'),
  revoked_at: z.iso.datetime().nullable(),
});
export type ApiKey = z.infer<typeof apiKeySchema>;
