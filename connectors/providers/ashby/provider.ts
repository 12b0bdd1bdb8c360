import { z } from 'zod';
import type { Problem } from '../../../core/integrations/problems.js';
import { headerTextSchema, httpUrlSchema } from '../../../core/schemas.js';
import { isRefusal, RETRIES_BY_ITSELF } from '../../engine/errors.js';
import * as f from '../../engine/fields.js';
import { defineProvider, type Model } from '../../engine/provider.js';
import { tryJson } from '../../engine/responses.js';
import type { HttpResponse } from '../../http/client.js';
import { basicAuth } from '../../http/headers.js';
import { listAll } from './calls.js';
import { unifiedAshby } from './unified.js';
import { ASHBY_WRITES } from './writes.js';

const results = z.array(z.unknown());
const pageSchema = z.union([
  z.object({ results, moreDataAvailable: z.literal(true), nextCursor: z.string() }),
  z.object({ results, moreDataAvailable: z.literal(false), syncToken: f.text }),
]);

const failureSchema = z.object({
  success: z.literal(false),
  errors: f.list(z.string()),
  errorInfo: f.object({ code: z.string() }),
});
const START_AFRESH =
  /^(sync_token_expired|sync_token_invalid|incremental_sync_too_large|next_cursor_expired)$/;

/** Most failures come with HTTP 200. */
function diagnose({ status, body }: HttpResponse): Problem | undefined {
  const failure = status < 500 && status !== 401 && status !== 429 ? tryJson(body, failureSchema) : undefined;
  if (!failure) return undefined;
  const code = failure.errorInfo?.code ?? failure.errors[0] ?? 'no reason';
  const reason = `Ashby refused the request: ${code.slice(0, 100)}.`;
  return START_AFRESH.test(code)
    ? { kind: 'stale_cursor', reason, action: RETRIES_BY_ITSELF }
    : {
        kind: 'rejected',
        reason,
        action:
          'Check the request, and that the key has the permissions jobsRead and candidatesRead, and for writes candidatesWrite.',
      };
}

function list(resource: string): Model {
  return {
    ignoreFields: ['updatedAt'],
    changedAs: [`ats_${resource}s`],
    async fetchPage({ api, cursor, bookmark, full }) {
      const syncToken = (!full && bookmark) || undefined;
      const read = (token: object) =>
        api.json(
          { path: `/${resource}.list`, json: { limit: 100, cursor: cursor ?? undefined, ...token } },
          pageSchema,
        );
      const page = await read({ syncToken }).catch((error: unknown) => {
        // Whether later pages must repeat the token or must not is unconfirmed.
        if (cursor && syncToken && isRefusal(error)) return read({});
        throw error;
      });
      const rest = page.moreDataAvailable
        ? { next: page.nextCursor }
        : { next: null, bookmark: page.syncToken };
      return { rows: page.results, partial: syncToken !== undefined, ...rest };
    },
  };
}

/** These need further permissions, and only writes need them. */
const archiveReasons: Model = {
  isOptional: true,
  changedAs: ['ats_rejection_reasons'],
  fetchPage: async ({ api }) => ({
    rows: await listAll(api, 'archiveReason', { includeArchived: true }),
    next: null,
  }),
};
const interviewStages: Model = {
  isOptional: true,
  changedAs: ['ats_application_stages'],
  /** A page for each interview plan. */
  async fetchPage({ api, cursor }) {
    const plans = cursor?.split(',') ?? (await listAll(api, 'interviewPlan')).map(({ id }) => id);
    const [interviewPlanId, ...others] = plans;
    const rows = interviewPlanId ? await listAll(api, 'interviewStage', { interviewPlanId }) : [];
    return { rows, next: others.join() || null };
  },
};

export const ashby = defineProvider({
  name: 'ashby',
  title: 'Ashby',
  credentials: z.strictObject({ api_key: headerTextSchema('Give an Ashby API key') }),
  settings: z.strictObject({ base_url: httpUrlSchema.default('https://api.ashbyhq.com') }),
  defaultSchedule: { every: '1h' },

  baseUrl: (settings) => settings.base_url,
  headers: ({ credentials }) => ({ authorization: basicAuth(credentials.api_key) }),
  diagnose,

  models: {
    archive_reasons: archiveReasons,
    interview_stages: interviewStages,
    jobs: list('job'),
    candidates: list('candidate'),
    applications: list('application'),
  },
  unified: unifiedAshby,
  writes: ASHBY_WRITES,
});
