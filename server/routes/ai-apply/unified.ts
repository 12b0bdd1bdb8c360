/** AI Apply in the shapes of Kombo's unified ATS API, for code that already speaks it. */
import { z } from 'zod';
import { assertApplyable, type Posting } from '../../../core/apply/posting.js';
import {
  unifiedAnswers,
  unifiedApplication,
  unifiedApplicationSchema,
  type Attachment,
} from '../../../core/apply/unified-application.js';
import { unifiedJob } from '../../../core/apply/unified-job.js';
import { isFile, type QuestionAnswer } from '../../../core/forms/model.js';
import { getApplication } from '../../../store/apply/applications.js';
import { readCandidateData } from '../../../store/apply/candidate-data.js';
import { listPostingForms } from '../../../store/apply/postings.js';
import { getCurrentRevision } from '../../../store/apply/revisions.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answers, idParams, listOf, success } from '../../envelope.js';
import { findPosting } from './job-postings.js';
import {
  BASE,
  listFilter,
  listPage,
  listQuery,
  sendHeaders,
  smallPageSize,
  tags,
  takesFiles,
} from './shared.js';
import { uploadReader } from './uploads.js';

const recordSchema = z.looseObject({ id: z.string() });
const warningsSchema = z.array(z.object({ message: z.string() }));

export function unifiedRoutes(app: App, deps: ServerDependencies): void {
  const { db, apply } = deps;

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
        description:
          "The id is a posting's, or a mirrored job's. A repeat of a request gives the first one's outcome, also without an Idempotency-Key.",
        params: idParams,
        headers: sendHeaders,
        body: unifiedApplicationSchema,
        response: { 200: answers(recordSchema)[200].extend({ warnings: warningsSchema }) },
      },
    },
    ({ params, body, headers, visit }) => {
      const jobId = params.id.replace(/^remote:/, '');
      return applyToPosting(deps, body, {
        jobId,
        idempotencyKey: headers['idempotency-key'],
        findPosting: () => findPosting(deps, jobId, visit.signal),
      });
    },
  );
}

interface Target {
  /** A posting's, or a mirrored job's. With the body, it tells a repeat of the request. */
  jobId: string;
  idempotencyKey: string | undefined;
  /** Not called for a repeat. */
  findPosting: () => Promise<Posting>;
}

export async function applyToPosting(
  { db, vault, http, apply, client }: ServerDependencies,
  body: z.output<typeof unifiedApplicationSchema>,
  { jobId, idempotencyKey, findPosting }: Target,
) {
  const identity = { idempotencyKey: idempotencyKey ?? null, fingerprint: JSON.stringify([jobId, body]) };
  let unused: string[] | undefined;
  const id = await client.aiApply.applications.start(vault, identity, async () => {
    const posting = await findPosting();
    assertApplyable(posting);
    const revision = await getCurrentRevision(db, posting.id);
    const request = await withFiles(body, uploadReader(http, apply.maxFileBytes));
    const filled = unifiedAnswers(revision.form, request, apply.maxFileBytes);
    const { first_name, last_name, email_address: email } = body.candidate;
    const name = `${first_name} ${last_name}`;
    unused = filled.unused.map(({ file }) => file.name);
    return {
      revision,
      data: { email, name, answers: filled.answers, queryParams: body.query_params, unused },
    };
  });
  const application = await getApplication(db, id);
  if (application.sealedEmail) unused ??= (await readCandidateData(db, vault, id)).unused;
  const warnings = (unused ?? []).map((name) => ({
    message: `The form has no place for the attachment "${name}", so it is not sent.`,
  }));
  return {
    ...success(unifiedApplication({ ...application, job_posting_id: jobId }, body.candidate)),
    warnings,
  };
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
