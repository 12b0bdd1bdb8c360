import type { z } from 'zod';
import { InputError } from '../../../core/errors.js';
import type { Integration } from '../../../core/integrations/integration.js';
import { obstacleTo } from '../../../core/job-links/link.js';
import type { UnifiedList } from '../../../core/unified/lists.js';
import { UNIFIED_LISTS } from '../../../core/unified/model/index.js';
import {
  newAtsApplicationSchema,
  targetJobSchema,
  type ApplyInput,
  type NewAtsApplication,
} from '../../../core/unified/new-application.js';
import type { Database } from '../../../store/database.js';
import { getIntegration } from '../../../store/integrations.js';
import { getLink } from '../../../store/jobs/job-links.js';
import { readJobs } from '../../../store/jobs/jobs.js';
import { listUnified } from '../../../store/sync/unified.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answersWithWarnings, idParams, success } from '../../envelope.js';
import { ApiError } from '../../errors.js';
import { startWrite, WRITE_BODY_LIMIT, writeHeaders } from '../writes.js';
import { integrationHeader, openList } from './open-list.js';
import { awaitOutcome } from './outcome.js';
import { remoteIdOf } from './remote-ids.js';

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

/** Where all jobs share their stages, a job lists none, so the chosen one is looked up among all. */
async function withChosenStage(
  deps: ServerDependencies,
  integration: Integration,
  job: ApplyInput['job'],
  stageId: string | null | undefined,
): Promise<ApplyInput['job']> {
  if (!stageId || job.stages.some(({ id }) => id === stageId)) return job;
  if (job.stages.length > 0)
    throw new InputError(`stage_id: The job has no stage "${stageId}". Use an id from its stages.`);
  const remote_id = await remoteIdOf(deps, integration, {
    field: 'stage_id',
    list: 'ats_application_stages',
    id: stageId,
  });
  return { ...job, stages: [{ id: stageId, remote_id, name: null, index: null }] };
}

function checkAnswers(
  { screening_questions: questions }: ApplyInput['job'],
  request: NewAtsApplication,
): void {
  // Without any, the model that has them may just not be synced.
  const stray = request.screening_question_answers.find(
    ({ question_id }) => !questions.some(({ id }) => id === question_id),
  );
  if (stray && questions.length > 0)
    throw new InputError(
      `screening_question_answers: The job has no question "${stray.question_id}". Use ids from its screening_questions.`,
    );
}

/** The input of the write `apply`. It refuses a job that takes no applications. */
export async function applyInputFor(
  deps: ServerDependencies,
  integration: Integration,
  jobReference: string,
  request: NewAtsApplication,
): Promise<ApplyInput> {
  const job = await findOpenJob(deps.db, await openList(deps, integration, 'ats_jobs'), jobReference);
  checkAnswers(job, request);
  return { job: await withChosenStage(deps, integration, job, request.stage_id), request };
}

export function unifiedApplyRoutes(app: App, deps: ServerDependencies): void {
  app.post(
    '/v1/ats/jobs/:id/applications',
    {
      config: { scope: 'write', isTraffic: true },
      bodyLimit: WRITE_BODY_LIMIT,
      schema: {
        tags: ['Unified API'],
        operationId: 'atsCreateApplication',
        summary: 'Create a candidate and their application in the ATS',
        description:
          "The id is a job's, `remote:<the provider's id>` or `link:<your id>`. A repeat of a request gives the first one's outcome, also without an Idempotency-Key.",
        params: idParams,
        headers: integrationHeader.extend(writeHeaders.shape),
        body: newAtsApplicationSchema,
        response: answersWithWarnings(UNIFIED_LISTS.ats_applications as z.ZodType),
      },
    },
    async (request, reply) => {
      const { params, headers, body } = request;
      const integration = await getIntegration(deps.db, headers['x-integration-id']);
      const id = await startWrite(deps, integration, request, {
        action: 'apply',
        idempotencyKey: headers['idempotency-key'] ?? null,
        inputFor: () => applyInputFor(deps, integration, params.id, body),
      });
      const outcome = await awaitOutcome(deps, reply, id, { repeatsFindIt: true });
      if (!outcome)
        throw new ApiError(
          409,
          'ATS.APPLICATION_ALREADY_EXISTS',
          'An operator has confirmed that the ATS has this application.',
        );
      return { ...success(outcome.data), warnings: outcome.warnings };
    },
  );
}
