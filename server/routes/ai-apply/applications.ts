import { z } from 'zod';
import { randomUUID } from 'node:crypto';
import { assertValidAnswers, nameIn } from '../../../core/apply/answers.js';
import {
  applicationSchema,
  historySchema,
  newApplicationSchema,
  receiptSchema,
  statusSchema,
} from '../../../core/apply/application.js';
import { assertApplyable } from '../../../core/apply/posting.js';
import { NotFoundError } from '../../../core/errors.js';
import { matchesSearch, scanFor } from '../../../core/search.js';
import {
  getApplication,
  listApplications,
  type StoredApplication,
} from '../../../store/apply/applications.js';
import { openText, readScreenshot } from '../../../store/apply/candidate-data.js';
import { checkToken, getRevision } from '../../../store/apply/revisions.js';
import type { Vault } from '../../../store/access/vault.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answers, flagSchema, idParams, listOf, success, timeSchema } from '../../envelope.js';
import { BASE, listFilter, listPage, listQuery, sendHeaders, tags, takesFiles } from './shared.js';

const listedSchema = applicationSchema.extend({
  candidate_email: z.string().nullable().describe('Null once retention has erased it'),
  candidate_name: z.string().nullable().describe('As the answers give it, until retention erases it'),
  write_id: z.string().nullable().describe('Of the write that delivers it to a connected ATS'),
  proxy_email: z.null(),
  posting_label: z.string().describe('Its career site, job code and URL'),
  stage: z.enum(['QUEUED', 'SENDING', 'UPSTREAM', 'QA', 'SUBMITTED', 'FAILED']),
});

export const applicationDetailSchema = listedSchema.extend({
  history: historySchema,
  receipt: receiptSchema.nullable().describe('Of one that Syncline itself submitted'),
});

function listed(
  vault: Vault,
  { sealedEmail, sealedName, history, receipt, ...application }: StoredApplication,
) {
  const open = (part: 'email' | 'name', sealed: string | null) =>
    sealed && openText(vault, application.id, part, sealed);
  return {
    ...application,
    candidate_email: open('email', sealedEmail),
    candidate_name: open('name', sealedName),
    proxy_email: null,
  };
}

export async function showApplication({ db, vault }: ServerDependencies, id: string) {
  const application = await getApplication(db, id);
  return success({
    ...listed(vault, application),
    history: application.history,
    receipt: application.receipt,
  });
}

export function applicationRoutes(app: App, deps: ServerDependencies): void {
  const { db, vault, apply } = deps;
  const { postings, applications } = deps.client.aiApply;

  app.post(
    `${BASE}/apply`,
    {
      ...takesFiles(apply),
      schema: {
        tags,
        summary: 'Check the answers, and send the application in the background',
        headers: sendHeaders,
        body: newApplicationSchema,
        response: answers(
          applicationSchema.omit({ job_posting_id: true }).extend({ posting_id: z.string() }),
        ),
      },
    },
    async ({ body, headers }) => {
      const { submission_token: token, screening_question_answers: given } = body;
      // Without a key, the token says whether it may be used again.
      const idempotencyKey = headers['idempotency-key'] ?? randomUUID();
      const id = await applications.start(
        vault,
        { idempotencyKey, fingerprint: JSON.stringify(body) },
        async () => {
          const revision = await checkToken(db, token);
          assertApplyable(await postings.get(revision.postingId));
          const { form } = await getRevision(db, revision);
          assertValidAnswers(form, given, apply.maxFileBytes);
          const data = {
            email: body.candidate_email,
            name: nameIn(form, given),
            answers: given,
            queryParams: body.query_params,
          };
          return { revision, data, token };
        },
      );
      const { job_posting_id, status, created_at, updated_at } = await getApplication(db, id);
      return success({ id, status, created_at, updated_at, posting_id: job_posting_id });
    },
  );

  app.get(
    `${BASE}/applications`,
    {
      config: { scope: ['read', 'write', 'qa'] },
      schema: {
        tags,
        summary: 'List applications',
        querystring: listQuery.extend({
          search: z
            .string()
            .max(200)
            .optional()
            .describe("Words of the candidate's name or email, of `posting_label` or of the id"),
          newest_first: flagSchema.optional().describe('Default: oldest first, as at Kombo'),
          job_posting_ids: listFilter,
          statuses: listFilter.pipe(z.array(statusSchema).optional()),
          updated_after: timeSchema.optional().describe('Inclusive'),
        }),
        response: answers(listOf(listedSchema)),
      },
    },
    ({ query }) =>
      listPage(query, ({ search, ...filter }) =>
        scanFor<ReturnType<typeof listed>>(
          filter.limit,
          async (limit, last) =>
            (await listApplications(db, { ...filter, limit, after: last?.id ?? filter.after })).map((row) =>
              listed(vault, row),
            ),
          search
            ? ({ id, candidate_name, candidate_email, posting_label }) =>
                matchesSearch(search, [id, candidate_name, candidate_email, posting_label])
            : undefined,
        ),
      ),
  );

  app.get(
    `${BASE}/applications/:id`,
    {
      config: { scope: ['read', 'write', 'qa'] },
      schema: {
        tags,
        summary: 'Show an application with its history',
        params: idParams,
        response: answers(applicationDetailSchema),
      },
    },
    ({ params }) => showApplication(deps, params.id),
  );

  app.get(
    `${BASE}/applications/:id/screenshot`,
    {
      config: { scope: 'qa' },
      schema: { tags, summary: "The site's confirmation, as a JPEG", params: idParams },
    },
    async ({ params }, reply) => {
      const { receipt } = await getApplication(db, params.id);
      const jpeg = receipt && (await readScreenshot(db, vault, params.id));
      if (!jpeg)
        throw new NotFoundError(
          'There is no screenshot of a confirmation: no browser submitted this application, or retention has erased it.',
        );
      return reply.header('cache-control', 'no-store').type('image/jpeg').send(jpeg);
    },
  );
}
