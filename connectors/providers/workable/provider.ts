import { z } from 'zod';
import { MINUTE } from '../../../core/duration.js';
import { headerTextSchema, httpUrlSchema } from '../../../core/schemas.js';
import { restartingOnRefusal } from '../../engine/paging.js';
import { defineProvider, type Model } from '../../engine/provider.js';
import { epochHeaders } from '../../engine/rate-windows.js';
import { readList } from './calls.js';
import { unifiedWorkable } from './unified.js';
import { WORKABLE_WRITES } from './writes.js';

const SUBDOMAIN_HELP = 'Give subdomain, the "acme" in acme.workable.com';
const pagingSchema = z.object({ paging: z.object({ next: z.url().nullish() }).nullish() });

function list(name: string): Model {
  const pageSchema = pagingSchema.and(z.object({ [name]: z.array(z.unknown()) }));
  return {
    overlapMs: 5 * MINUTE,
    ignoreFields: ['updated_at'],
    fetchPage: restartingOnRefusal(async ({ api, cursor, since }) => {
      const query = { limit: 100, updated_after: since && new Date(since).toISOString() };
      const page = await api.json({ path: `/${name}${cursor ?? ''}`, query }, pageSchema);
      return { rows: page[name] ?? [], next: page.paging?.next ? new URL(page.paging.next).search : null };
    }),
  };
}

/** Only writes need these. */
function whole(name: string, model: Partial<Model>): Model {
  return {
    ...model,
    isOptional: true,
    fetchPage: async ({ api }) => ({ rows: await readList(api, name), next: null }),
  };
}

export const workable = defineProvider({
  name: 'workable',
  title: 'Workable',
  credentials: z.strictObject({
    access_token: headerTextSchema('Give a Workable access token with the scopes r_jobs and r_candidates'),
  }),
  settings: z
    .strictObject({
      subdomain: z
        .string()
        .regex(/^[a-z\d-]+$/i, SUBDOMAIN_HELP)
        .optional()
        .describe('The "acme" in acme.workable.com'),
      member_id: z
        .string()
        .min(1)
        .optional()
        .describe('The id of the member who moves, rejects and comments'),
      base_url: httpUrlSchema.optional(),
    })
    .refine(({ subdomain, base_url }) => subdomain ?? base_url, SUBDOMAIN_HELP),
  defaultSchedule: { every: '1h' },

  baseUrl: ({ base_url, subdomain }) => base_url ?? `https://${subdomain}.workable.com/spi/v3`,
  headers: ({ credentials }) => ({ authorization: `Bearer ${credentials.access_token}` }),
  rateLimit: { key: ({ credentials }) => credentials.access_token, read: epochHeaders('x-rate-limit') },

  models: {
    // Candidates name their stage, and give no id of it.
    stages: whole('stages', { keyFields: ['name'], changedAs: ['ats_application_stages'] }),
    disqualification_reasons: whole('disqualification_reasons', { changedAs: ['ats_rejection_reasons'] }),
    // Candidates and the API's own paths name a job by its shortcode.
    jobs: { ...list('jobs'), keyFields: ['shortcode'], changedAs: ['ats_jobs'] },
    candidates: { ...list('candidates'), changedAs: ['ats_candidates', 'ats_applications'] },
  },
  unified: unifiedWorkable,
  writes: WORKABLE_WRITES,
});
