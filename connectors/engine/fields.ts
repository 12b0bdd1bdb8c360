import { z } from 'zod';

// Schemas that many definitions share.

export const httpUrlSchema = z
  .url({ protocol: /^https?$/, error: 'Give a whole http:// or https:// URL' })
  .refine(
    (url) => !URL.parse(url)?.username,
    'Put the user name and password in credentials, where they are encrypted',
  );

/** Text that goes into a header. A pasted key often brings a line break with it. */
export function headerTextSchema(ifMissing: string): z.ZodString {
  return z
    .string({ error: ifMissing })
    .trim()
    .min(1, ifMissing)
    .regex(
      /^[\x20-\x7e]*$/,
      'Holds a character that cannot go in an HTTP header. Copy it again as plain text',
    );
}
