import { z } from 'zod';
import { affectedSchema, correctionRequestSchema } from '../../../core/forms/corrections.js';
import {
  assertApplyable,
  availabilitySchema,
  newPostingSchema,
  postingDetailSchema,
  postingSchema,
} from '../../../core/apply/posting.js';
import { formSchema } from '../../../core/forms/model.js';
import { commaListSchema } from '../../../core/schemas.js';
import { listPostingForms, listPostings } from '../../../store/apply/postings.js';
import { getCurrentRevision, issueToken } from '../../../store/apply/revisions.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answers, flagSchema, idParams as params, listOf, success, timeSchema } from '../../envelope.js';
import { findPosting } from './job-postings.js';
import { BASE, listFilter, listPage, listQuery, smallPageSize, tags } from './shared.js';

const postingQuery = listQuery.extend({
  career_site_ids: listFilter,
  job_codes: listFilter,
  search: z
    .string()
    .max(200)
    .optional()
    .describe('Words of the career site, the job code, the URL or the id'),
  availabilities: listFilter.pipe(z.array(availabilitySchema).optional()),
  needs_review: flagSchema.optional().describe('Those that take applications, and may have been misread'),
  updated_after: timeSchema.optional().describe('Inclusive'),
});

const withFormSchema = postingSchema.extend({
  application_form: formSchema.nullable(),
  submission_token: z.string().nullable(),
});

const inquirySchema = z.object({
  application_form: formSchema,
  submission_token: z.string(),
  expires_at: z.iso.datetime(),
});

export function postingRoutes(app: App, deps: ServerDependencies): void {
  const { db, client, apply } = deps;
  const { postings } = client.aiApply;
  const response = answers(postingDetailSchema);

  app.post(
    `${BASE}/postings`,
    {
      config: { scope: 'write', isTraffic: true },
      schema: {
        tags,
        summary: 'Add a posting, to be parsed in the background',
        body: newPostingSchema,
        response,
      },
    },
    async ({ body }) => success(await postings.add(body)),
  );

  app.get(
    `${BASE}/postings`,
    {
      config: { scope: ['read', 'write', 'qa'] },
      schema: {
        tags,
        summary: 'List postings',
        querystring: postingQuery,
        response: answers(listOf(postingSchema)),
      },
    },
    ({ query }) => listPage(query, (filter) => listPostings(db, filter)),
  );

  app.get(
    `${BASE}/postings/forms`,
    {
      config: { scope: ['read', 'write'] },
      schema: {
        tags,
        summary: 'List postings with their forms and reusable tokens',
        querystring: postingQuery.extend({ page_size: smallPageSize }),
        response: answers(listOf(withFormSchema)),
      },
    },
    ({ query }) => listPage(query, (filter) => listPostingForms(db, filter)),
  );

  app.get(
    `${BASE}/postings/:id`,
    {
      config: { scope: ['read', 'write', 'qa'] },
      schema: { tags, summary: 'Show a posting with its form, and issue no token', params, response },
    },
    async ({ params }) => success(await postings.get(params.id)),
  );

  app.post(
    `${BASE}/postings/:id/parse`,
    {
      config: { scope: 'write' },
      schema: { tags, summary: 'Read a posting again now, even an archived one', params, response },
    },
    async ({ params }) => success(await postings.parse(params.id)),
  );

  app.patch(
    `${BASE}/postings/:id/corrections`,
    {
      config: { scope: 'qa' },
      schema: {
        tags,
        summary: "Correct a form, for all of its career site's postings",
        params,
        body: correctionRequestSchema,
        response,
      },
    },
    async ({ params, body }) => success(await postings.correct(params.id, body)),
  );

  app.get(
    `${BASE}/postings/:id/corrections/affected`,
    {
      config: { scope: ['read', 'qa'] },
      schema: {
        tags,
        summary: 'List the fields of other postings that a correction would change too',
        params,
        querystring: z.object({ question_ids: commaListSchema }),
        response: answers(z.array(affectedSchema)),
      },
    },
    async ({ params, query }) => success(await postings.affectedBy(params.id, query.question_ids)),
  );

  app.post(
    `${BASE}/postings/:id/archive`,
    {
      config: { scope: 'write' },
      schema: { tags, summary: 'Stop checking a posting and taking applications for it', params, response },
    },
    async ({ params }) => success(await postings.archive(params.id)),
  );

  app.post(
    `${BASE}/postings/:id/inquire`,
    {
      config: { scope: 'write', isTraffic: true },
      schema: {
        tags,
        summary: 'Get the form and a token for one application',
        description: "The id is a posting's, or a mirrored job's.",
        params,
        response: answers(inquirySchema),
      },
    },
    async ({ params, visit }) => {
      const posting = await findPosting(deps, params.id, visit.signal);
      assertApplyable(posting);
      const current = await getCurrentRevision(db, posting.id);
      return success({
        application_form: current.form,
        ...(await issueToken(db, current, apply.tokenLifetimeMs)),
      });
    },
  );
}
