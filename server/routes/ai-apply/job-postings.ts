/** A mirrored job becomes a posting when someone first applies to it, so that no form is read in vain. */
import { z } from 'zod';
import { poll } from '../../../client/poll.js';
import type { Posting } from '../../../core/apply/posting.js';
import { SECOND } from '../../../core/duration.js';
import { ConflictError, NotFoundError } from '../../../core/errors.js';
import type { Integration } from '../../../core/integrations/integration.js';
import { httpUrlSchema } from '../../../core/schemas.js';
import { getIntegration } from '../../../store/integrations.js';
import { findIntegrationOfJob } from '../../../store/jobs/jobs.js';
import type { ServerDependencies } from '../../dependencies.js';
import { findOpenJob } from '../unified/open-job.js';
import { openList } from '../unified/open-list.js';

const FORM_WAIT_MS = 45 * SECOND;

const link = httpUrlSchema.nullish().catch(null);
const linksSchema = z.object({ apply_url: link, post_url: link });

/** Waits a while for its form to be read. It refuses a job that is closed or not exposed. */
export async function postingOfJob(
  deps: ServerDependencies,
  integration: Integration,
  reference: string,
  stopWaiting: AbortSignal,
): Promise<Posting> {
  const { postings } = deps.client.aiApply;
  const job = await findOpenJob(deps.db, await openList(deps, integration, 'ats_jobs'), reference);
  const { apply_url, post_url } = linksSchema.parse(job);
  const url = apply_url ?? post_url;
  if (!url)
    throw new ConflictError('The job has no apply_url and no post_url, so there is no form to fill in.');

  const id = await postings.ensure({ url, career_site_label: integration.id });
  const giveUpAt = Date.now() + FORM_WAIT_MS;
  return poll(async () => {
    const posting = await postings.get(id);
    const isBeingRead = posting.availability === 'PENDING' && posting.problem === null;
    return isBeingRead && Date.now() < giveUpAt && !stopWaiting.aborted ? undefined : posting;
  });
}

/** By its own id, or by that of a mirrored job. */
export async function findPosting(
  deps: ServerDependencies,
  id: string,
  stopWaiting: AbortSignal,
): Promise<Posting> {
  try {
    return await deps.client.aiApply.postings.get(id);
  } catch (error) {
    const integrationId = error instanceof NotFoundError && (await findIntegrationOfJob(deps.db, id));
    if (!integrationId) throw error;
    return postingOfJob(deps, await getIntegration(deps.db, integrationId), id, stopWaiting);
  }
}
