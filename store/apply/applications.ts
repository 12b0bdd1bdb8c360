import type { z } from 'zod';
import type { Application, historySchema, Receipt } from '../../core/apply/application.js';
import { FIRST_IN_LINE, statusOf, type Move, type Progress } from '../../core/apply/progress.js';
import { NotFoundError } from '../../core/errors.js';
import { queryOne, queryRow, type Queryable, type Transaction } from '../database.js';
import { appendEvent } from '../events/events.js';
import { claim, FencedError, type Claimed } from '../fence.js';
import { jsonb } from '../storable.js';
import { listItems, type Page } from './listing.js';
import type { RevisionKey } from './revisions.js';

const COLUMNS = 'id, posting_id as job_posting_id, status, created_at, updated_at';

interface PendingApplication extends RevisionKey {
  id: string;
  progress: Progress;
}

export type ClaimedApplication = Claimed<PendingApplication>;

export interface StoredApplication extends Application {
  stage: Progress['stage'];
  posting_label: string;
  history: z.output<typeof historySchema>;
  receipt: Receipt | null;
  /** Null once retention has erased it. */
  sealedEmail: string | null;
}

export interface ApplicationFilter extends Page {
  job_posting_ids?: string[];
  statuses?: string[];
  updated_after?: string;
}

export function insertApplication(
  tx: Transaction,
  { postingId, revision }: RevisionKey,
): Promise<Application> {
  return queryOne(
    tx,
    `insert into syncline.applications (posting_id, revision, progress) values ($1, $2, $3) returning ${COLUMNS}`,
    [postingId, revision, jsonb(FIRST_IN_LINE)],
  );
}

export function listApplications(db: Queryable, filter: ApplicationFilter): Promise<StoredApplication[]> {
  const select = `select ${COLUMNS}, progress->>'stage' as stage, history, sealed_email as "sealedEmail",
      receipt || jsonb_build_object('has_screenshot', sealed_screenshot is not null) as receipt,
      (select concat_ws(' · ', label, job_code, url) from syncline.postings as posting
       join syncline.career_sites as site on site.id = career_site_id where posting.id = posting_id) as posting_label
    from syncline.applications as item left join syncline.candidate_data on application_id = id`;
  return listItems(db, select, filter, {
    'posting_id = any(?)': filter.job_posting_ids,
    'status = any(?)': filter.statuses,
    'updated_at >= ?': filter.updated_after,
  });
}

export async function getApplication(db: Queryable, id: string): Promise<StoredApplication> {
  const [application] = await listApplications(db, { ids: [id], limit: 1 });
  if (application) return application;
  throw new NotFoundError(
    `No application has the id "${id}". \`syncline qa list\` shows those that wait for an operator.`,
  );
}

/** Undefined once its status is final. */
export function claimApplication(db: Queryable, id: string): Promise<ClaimedApplication | undefined> {
  return claim<PendingApplication>(db, 'applications', id, {
    columns: 'id, posting_id as "postingId", revision, progress',
    where: "status = 'PENDING'",
  });
}

export async function findProgress(db: Queryable, id: string): Promise<Progress | undefined> {
  const sql = 'select progress from syncline.applications where id = $1';
  return (await queryRow<{ progress: Progress }>(db, sql, [id]))?.progress;
}

/** The only way to a final status. It takes a PENDING row and logs the event with it, so there is exactly one. */
export async function moveApplication(
  tx: Transaction,
  { id, revision }: ClaimedApplication,
  { progress, note, receipt, isOutcomeUnknown = false }: Move,
): Promise<void> {
  const lines = note ? [{ at: new Date().toISOString(), text: note }] : [];
  const application = await queryRow<Application>(
    tx,
    `update syncline.applications set revision = $2, progress = $3, history = history || $4, status = $5, receipt = $6,
       updated_at = case when $5 = 'PENDING' then updated_at else clock_timestamp() end
     where id = $1 and status = 'PENDING' returning ${COLUMNS}`,
    [id, revision, jsonb(progress), jsonb(lines), statusOf(progress), receipt && jsonb(receipt)],
  );
  if (!application) throw new FencedError(`Application ${id} has its final status already`);
  if (application.status !== 'PENDING')
    await appendEvent(tx, 'ai-apply-application-status-updated', {
      ...application,
      outcome_unknown: isOutcomeUnknown,
    });
}
