import { z } from 'zod';
import { InputError } from '../../../core/errors.js';
import { obstacleTo } from '../../../core/job-links/link.js';
import type { UnifiedList } from '../../../core/unified/lists.js';
import {
  newAtsApplicationSchema,
  targetJobSchema,
  type Applied,
  type ApplyInput,
  type NewAtsApplication,
} from '../../../core/unified/new-application.js';
import type { WriteStatus } from '../../../core/writes.js';
import type { Database } from '../../../store/database.js';
import { getIntegration } from '../../../store/integrations.js';
import { getLink } from '../../../store/jobs/job-links.js';
import { readJobs } from '../../../store/jobs/jobs.js';
import { listUnified } from '../../../store/sync/unified.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answers, idParams, success } from '../../envelope.js';
import { ApiError } from '../../errors.js';
import { errorFor } from '../../provider-access.js';
import { startWrite, WRITE_BODY_LIMIT, WRITE_WAIT_MS, writeHeaders } from '../writes.js';
import { integrationHeader, openList } from './open-list.js';

const REFUSALS = {
  JOB_DELETED: 'The job has been deleted in the ATS, so it takes no applications.',
  JOB_NOT_OPEN: 'The job is not open, so it takes no applications.',
  JOB_NOT_EXPOSED: 'The job is not exposed. Expose it with PUT /v1/integrations/{id}/exposure.',
};

/** `reference` is a unified id, `remote:<the provider's id>` or `link:<a job link's id>`. */
async function findOpenJob(db: Database, list: UnifiedList, reference: string): Promise<ApplyInput['job']> {
  const [, kind, rest = reference] = /^(remote|link):(.*)$/s.exec(reference) ?? [];
  const id = kind === 'link' ? (await getLink(db, list.integrationId, rest)).job_id : rest;
  if (id === null) throw new InputError(`The link "${rest}" has no job yet. Confirm one of its suggestions.`);
  const [job] = await listUnified(db, list, {
    [kind === 'remote' ? 'remoteIds' : 'ids']: [id],
    includeDeleted: true,
    limit: 1,
  });
  if (!job && kind !== 'link')
    throw new ApiError(
      404,
      'PLATFORM.INPUT_INVALID',
      `There is no job "${reference}". Use an id from GET /v1/ats/jobs.`,
    );
  const obstacle = obstacleTo((await readJobs(db, list, { ids: [job?.id ?? id] }))[0]);
  if (obstacle) throw new ApiError(400, 'ATS.JOB_CLOSED', REFUSALS[obstacle]);
  return targetJobSchema.parse(job?.data);
}

function checkIds(
  { stages, screening_questions: questions }: ApplyInput['job'],
  request: NewAtsApplication,
): void {
  if (request.stage_id && !stages.some(({ id }) => id === request.stage_id))
    throw new InputError(`stage_id: The job has no stage "${request.stage_id}". Use an id from its stages.`);
  // Without any, the model that has them may just not be synced.
  const stray = request.screening_question_answers.find(
    ({ question_id }) => !questions.some(({ id }) => id === question_id),
  );
  if (stray && questions.length > 0)
    throw new InputError(
      `screening_question_answers: The job has no question "${stray.question_id}". Use ids from its screening_questions.`,
    );
}

function outcomeOf({ id, status, result, error }: WriteStatus): Applied {
  if (status === 'FAILED' && error) throw errorFor(error);
  if (status === 'SUCCEEDED' && result) return result as unknown as Applied;
  if (status === 'SUCCEEDED')
    throw new ApiError(
      409,
      'ATS.APPLICATION_ALREADY_EXISTS',
      'An operator has confirmed that the ATS has this application.',
    );
  const state =
    status === 'PENDING'
      ? 'The application is stored, and Syncline goes on sending it.'
      : `${error?.reason} ${error?.action}`;
  throw new ApiError(
    504,
    'PLATFORM.TASK_TIMED_OUT',
    `${state} Repeat this request, or GET /v1/writes/${id}, for the outcome.`,
  );
}

export function unifiedApplyRoutes(app: App, deps: ServerDependencies): void {
  const { db, vault, client } = deps;
  const warnings = z.array(z.object({ message: z.string() }));

  app.post(
    '/v1/ats/jobs/:id/applications',
    {
      bodyLimit: WRITE_BODY_LIMIT,
      schema: {
        tags: ['Unified API'],
        summary: 'Create a candidate and their application in the ATS',
        description:
          "The id is a job's, `remote:<the provider's id>` or `link:<your id>`. A repeat of a request gives the first one's outcome, also without an Idempotency-Key.",
        params: idParams,
        headers: integrationHeader.extend(writeHeaders.shape),
        body: newAtsApplicationSchema,
        response: { 200: answers(z.unknown())[200].extend({ warnings }) },
      },
    },
    async (request, reply) => {
      const { params, headers, body } = request;
      const integration = await getIntegration(db, headers['x-integration-id']);
      const id = await startWrite(deps, integration, request, {
        action: 'apply',
        idempotencyKey: headers['idempotency-key'] ?? null,
        async inputFor(): Promise<ApplyInput> {
          const job = await findOpenJob(db, await openList(deps, integration, 'ats_jobs'), params.id);
          checkIds(job, body);
          return { job, request: body };
        },
      });
      void reply.header('x-write-id', id);
      const { data, warnings } = outcomeOf(await client.writes.wait(vault, id, WRITE_WAIT_MS));
      return { ...success(data), warnings };
    },
  );
}
