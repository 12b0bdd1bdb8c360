import type { z } from 'zod';
import { unifiedApplicationSchema } from '../../../core/apply/unified-application.js';
import { InputError } from '../../../core/errors.js';
import type { Integration } from '../../../core/integrations/integration.js';
import { UNIFIED_LISTS } from '../../../core/unified/model/index.js';
import {
  newAtsApplicationSchema,
  targetJobSchema,
  type ApplyInput,
  type NewAtsApplication,
} from '../../../core/unified/new-application.js';
import { parseInput } from '../../../core/validation.js';
import { getIntegration } from '../../../store/integrations.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answersWithWarnings, idParams, success } from '../../envelope.js';
import { ApiError } from '../../errors.js';
import { sendApplyError } from '../ai-apply/errors.js';
import { postingOfJob } from '../ai-apply/job-postings.js';
import { applyToPosting } from '../ai-apply/unified.js';
import { startWrite, WRITE_BODY_LIMIT, writeHeaders } from '../writes.js';
import { findJob, findOpenJob } from './open-job.js';
import { integrationHeader, openList } from './open-list.js';
import { awaitOutcome } from './outcome.js';
import { remoteIdOf } from './remote-ids.js';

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
  const list = await openList(deps, integration, 'ats_jobs');
  const job = targetJobSchema.parse(await findOpenJob(deps.db, list, jobReference));
  checkAnswers(job, request);
  return { job: await withChosenStage(deps, integration, job, request.stage_id), request };
}

export function unifiedApplyRoutes(app: App, deps: ServerDependencies): void {
  app.post(
    '/v1/ats/jobs/:id/applications',
    {
      config: { scope: 'write', isTraffic: true },
      bodyLimit: WRITE_BODY_LIMIT,
      errorHandler: sendApplyError,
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
      const { params, headers, visit } = request;
      const integration = await getIntegration(deps.db, headers['x-integration-id']);
      if (deps.catalog.find(integration.provider)?.appliesByForm) {
        const job = await findJob(deps.db, await openList(deps, integration, 'ats_jobs'), params.id);
        const key = headers['idempotency-key'];
        return applyToPosting(deps, parseInput(unifiedApplicationSchema, request.body), {
          jobId: job.id,
          // AI Apply's keys are shared by all callers, and this route's are each integration's own.
          idempotencyKey: key && `${integration.id} ${key}`,
          findPosting: () => postingOfJob(deps, integration, job.id, visit.signal),
        });
      }
      const id = await startWrite(deps, integration, request, {
        action: 'apply',
        idempotencyKey: headers['idempotency-key'] ?? null,
        inputFor: () => applyInputFor(deps, integration, params.id, request.body),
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
