import { NotFoundError } from '../../core/errors.js';
import { aboutIntegration } from '../../core/events.js';
import type { Integration } from '../../core/integrations/integration.js';
import { linkedTo, type JobLink, type LinkState } from '../../core/job-links/link.js';
import { matchJob } from '../../core/job-links/matching.js';
import type { UnifiedList } from '../../core/unified/lists.js';
import { execute, queryOne, queryRow, queryRows, type Queryable, type Transaction } from '../database.js';
import { appendEvent } from '../events/events.js';
import { readJobs } from './jobs.js';

const COLUMNS = 'id, given, job_id, matched_by, status, inactive_reason, updated_at';

const noSuchLink = (integrationId: string, id: string) =>
  new NotFoundError(
    `${integrationId} has no job link "${id}". Create it with PUT /v1/integrations/${integrationId}/job-links/${id}.`,
  );

export function findLink(db: Queryable, integrationId: string, id: string): Promise<JobLink | undefined> {
  return queryRow(db, `select ${COLUMNS} from syncline.job_links where integration_id = $1 and id = $2`, [
    integrationId,
    id,
  ]);
}

export async function getLink(db: Queryable, integrationId: string, id: string): Promise<JobLink> {
  const link = await findLink(db, integrationId, id);
  if (!link) throw noSuchLink(integrationId, id);
  return link;
}

export function listLinks(
  db: Queryable,
  integrationId: string,
  { after = '', status, limit }: { after?: string; status?: JobLink['status']; limit: number },
): Promise<JobLink[]> {
  return queryRows(
    db,
    `select ${COLUMNS} from syncline.job_links
     where integration_id = $1 and id > $2 and ($3::text is null or status = $3) order by id limit $4`,
    [integrationId, after, status, limit],
  );
}

export function saveLink(
  tx: Transaction,
  integrationId: string,
  link: Pick<JobLink, 'id' | 'given'> & LinkState,
): Promise<JobLink> {
  return queryOne(
    tx,
    `insert into syncline.job_links (integration_id, id, given, job_id, matched_by, status, inactive_reason)
     values ($1, $2, $3, $4, $5, $6, $7) on conflict (integration_id, id) do update
     set given = $3, job_id = $4, matched_by = $5, status = $6, inactive_reason = $7, updated_at = now()
     returning ${COLUMNS}`,
    [
      integrationId,
      link.id,
      JSON.stringify(link.given),
      link.job_id,
      link.matched_by,
      link.status,
      link.inactive_reason,
    ],
  );
}

export async function deleteLink(db: Queryable, integrationId: string, id: string): Promise<void> {
  const deleted = await execute(db, 'delete from syncline.job_links where integration_id = $1 and id = $2', [
    integrationId,
    id,
  ]);
  if (!deleted) throw noSuchLink(integrationId, id);
}

/** Brings links in line with jobs that have changed, or with all, and logs each that turns. Hold the integration's lock. */
export async function reviewLinks(
  tx: Transaction,
  integration: Integration,
  list: UnifiedList,
  jobIds?: string[],
): Promise<void> {
  const links = await queryRows<JobLink>(
    tx,
    `select ${COLUMNS} from syncline.job_links where integration_id = $1 and coalesce(job_id = any($2), true) for update`,
    [integration.id, jobIds],
  );
  if (links.length === 0) return;
  const linked = await readJobs(tx, list, { ids: links.flatMap(({ job_id }) => job_id ?? []) });
  const byId = new Map(linked.map((job) => [job.id, job]));
  // A multiposter can announce a job before a sync has brought it.
  const live = links.some(({ job_id }) => job_id === null) ? await readJobs(tx, list) : [];

  for (const link of links) {
    const state = link.job_id
      ? linkedTo(link.job_id, byId.get(link.job_id), link.matched_by)
      : matchJob(link.given, live);
    if (state.status === link.status && state.inactive_reason === link.inactive_reason) continue;
    await saveLink(tx, integration.id, { ...link, ...state });
    await appendEvent(tx, 'job_link_changed', {
      ...aboutIntegration(integration),
      linkId: link.id,
      jobId: state.job_id,
      status: state.status,
      reason: state.inactive_reason,
    });
  }
}
