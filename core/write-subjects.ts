/** Whom a write is about, so that support can find it after its request has been erased. */
import { z } from 'zod';
import type { Policy } from './privacy/policy.js';
import { allows, NO_RULE } from './privacy/rules.js';

export const aboutSchema = z.object({
  candidate_name: z.string().nullable(),
  candidate_email: z.string().nullable(),
  job_name: z.string().nullable(),
});
export type About = z.output<typeof aboutSchema>;

const text = z.string().nullish().catch(null);
const personSchema = z.object({
  first_name: text,
  last_name: text,
  email_address: text,
  email_addresses: z.array(z.object({ email_address: text })).catch([]),
});
const pairSchema = z
  .object({
    candidate: personSchema.nullish().catch(null),
    job: z.object({ name: text }).nullish().catch(null),
  })
  .catch({});

/** Of a unified application, or of anything else that has a `candidate` and perhaps a `job`. */
export function aboutIn(value: unknown): About | null {
  const { candidate, job } = pairSchema.parse(value);
  if (!candidate) return null;
  return {
    candidate_name: [candidate.first_name, candidate.last_name].filter(Boolean).join(' ') || null,
    candidate_email: candidate.email_address ?? candidate.email_addresses[0]?.email_address ?? null,
    job_name: job?.name ?? null,
  };
}

/** Providers name these fields differently, so any omitted name or address takes its kind along. */
export function withoutWithheld(about: About, { omit, models, lists }: Policy): About {
  const rule = lists.ats_candidates ?? models.ats_candidates ?? NO_RULE;
  const isWithheld = (kind: RegExp, ...fields: string[]) =>
    omit.some((field) => kind.test(field)) || !fields.every((field) => allows(rule, field));
  return {
    ...about,
    candidate_name: isWithheld(/(^|\.)(first|last|full|partner)?_?name$/i, 'first_name', 'last_name')
      ? null
      : about.candidate_name,
    candidate_email: isWithheld(/mail/i, 'email_addresses.email_address') ? null : about.candidate_email,
  };
}
