import { z } from 'zod';

// Schemas that many inputs share.

export const httpUrlSchema = z
  .url({ protocol: /^https?$/, error: 'Give a whole http:// or https:// URL' })
  .refine(
    (url) => !URL.parse(url)?.username,
    'Take the user name and password out of the URL, and give them as a header or as auth, which are encrypted',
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

const OUR_HEADERS = /^(host|content-length|connection|transfer-encoding|keep-alive|upgrade|expect)$/;

/** Headers of the user's own, with their names in lower case. */
export const headersSchema = z
  .record(z.string(), headerTextSchema("Give the header's value"))
  .transform((headers) =>
    Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value])),
  )
  .superRefine((headers, context) => {
    for (const name of Object.keys(headers))
      if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || OUR_HEADERS.test(name))
        context.addIssue(`"${name}" is not a header that can be set. Correct its name or leave it out`);
  });

export const commaListSchema = z.string().transform((text) =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean),
);

/** The "acme" in acme.example.com. */
export function subdomainSchema(host: string) {
  return z
    .string()
    .regex(/^[a-z\d-]+$/i, subdomainHelp(host))
    .optional()
    .describe(`The "acme" in acme.${host}`);
}

export function subdomainHelp(host: string): string {
  return `Give subdomain, the "acme" in acme.${host}`;
}
