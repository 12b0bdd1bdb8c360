/** AI Apply in the shapes of Kombo's unified ATS API, for code that already speaks it. */
import { z } from 'zod';
import { assertApplyable } from '../../../core/apply/posting.js';
import {
  unifiedAnswers,
  unifiedApplication,
  unifiedApplicationSchema,
  type Attachment,
} from '../../../core/apply/unified-application.js';
import { unifiedJob } from '../../../core/apply/unified-job.js';
import { isFile, type QuestionAnswer } from '../../../core/forms/model.js';
import { listPostingForms } from '../../../store/apply/postings.js';
import { getCurrentRevision } from '../../../store/apply/revisions.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answers, idParams, listOf, success } from '../../envelope.js';
import { BASE, listFilter, listPage, listQuery, smallPageSize, tags, takesFiles } from './shared.js';
import { uploadReader } from './uploads.js';

const recordSchema = z.looseObject({ id: z.string() });
const warningsSchema = z.array(z.object({ message: z.string() }));

export function unifiedRoutes(app: App, { db, vault, http, apply, client }: ServerDependencies): void {
  const { postings, applications } = client.aiApply;

  app.get(
    `${BASE}/unified-api/jobs`,
    {
      config: { scope: ['read', 'write'] },
      schema: {
        tags,
        summary: 'List the postings that take applications, as ATS jobs',
        querystring: listQuery.extend({
          page_size: smallPageSize,
          career_site_ids: listFilter,
          job_codes: listFilter,
          remote_ids: listFilter.describe('Matches nothing, as at Kombo'),
        }),
        response: answers(listOf(recordSchema)),
      },
    },
    ({ query }) =>
      listPage(query, async (filter) => {
        if (filter.remote_ids) return [];
        const rows = await listPostingForms(db, { ...filter, availabilities: ['APPLYABLE'] });
        return rows.map((row) => unifiedJob(row, row.application_form ?? [], apply.maxFileBytes));
      }),
  );

  app.post(
    `${BASE}/unified-api/jobs/:id/applications`,
    {
      ...takesFiles(apply),
      schema: {
        tags,
        summary: "Apply with an ATS candidate, whose fields fill the form's standard questions",
        params: idParams,
        body: unifiedApplicationSchema,
        response: { 200: answers(recordSchema)[200].extend({ warnings: warningsSchema }) },
      },
    },
    async ({ params, body }) => {
      const postingId = params.id.replace(/^remote:/, '');
      assertApplyable(await postings.get(postingId));
      const current = await getCurrentRevision(db, postingId);
      const request = await withFiles(body, uploadReader(http, apply.maxFileBytes));
      const filled = unifiedAnswers(current.form, request, apply.maxFileBytes);
      const application = await applications.create(vault, current, {
        email: body.candidate.email_address,
        answers: filled.answers,
        queryParams: body.query_params,
      });
      const warnings = filled.unused.map(({ file }) => ({
        message: `The form has no place for the attachment "${file.name}", so it is not sent.`,
      }));
      return { ...success(unifiedApplication(application, body.candidate)), warnings };
    },
  );
}

async function withFiles(
  body: z.output<typeof unifiedApplicationSchema>,
  read: ReturnType<typeof uploadReader>,
) {
  const attachments: Attachment[] = [];
  for (const [index, upload] of body.attachments.entries())
    attachments.push({ type: upload.type, file: await read(upload, `attachments.${index}`) });

  const given: QuestionAnswer[] = [];
  for (const [index, { question_id, answer }] of body.screening_question_answers.entries()) {
    const field = `screening_question_answers.${index}.answer`;
    given.push({ question_id, answer: isFile(answer) ? await read(answer, field) : answer });
  }
  return { candidate: body.candidate, attachments, given };
}
