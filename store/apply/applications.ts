import type { z } from 'zod';
import type { Application, historySchema } from '../../core/apply/application.js';
import { FIRST_IN_LINE, statusOf, type Move, type Progress } from '../../core/apply/progress.js';
import { NotFoundError } from '../../core/errors.js';
import { queryOne, queryRow, queryRows, type Queryable, type Transaction } from '../database.js';
import { appendEvent } from '../events/events.js';
import { FencedError } from '../integrations.js';
import { jsonb } from '../storable.js';
import { listItems, type Page } from './listing.js';
import type { RevisionKey } from './revisions.js';

const COLUMNS = 'id, posting_id as job_posting_id, status, created_at, updated_at';

export interface ClaimedApplication extends RevisionKey {
  id: string;
  progress: Progress;
  fence: string;
}

export interface StoredApplication extends Application {
  stage: Progress['stage'];
  history: z.output<typeof historySchema>;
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
  const select = `select ${COLUMNS}, progress->>'stage' as stage, history, sealed_email as "sealedEmail"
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

export function findPendingApplications(db: Queryable): Promise<{ id: string; signalOwed: boolean }[]> {
  const sql = `select id, signal_owed as "signalOwed" from syncline.applications where status = 'PENDING'`;
  return queryRows(db, sql);
}

/**
 * Moves the fence of an application that is still PENDING, so that no earlier attempt can begin to send it.
 * After a command, housekeeping signals the workflow until it has claimed the application in turn.
 */
export function claimApplication(
  db: Queryable,
  id: string,
  by: 'workflow' | 'command',
): Promise<ClaimedApplication | undefined> {
  return queryRow(
    db,
    `update syncline.applications set fence = nextval('syncline.fences'), signal_owed = $2
     where id = $1 and status = 'PENDING' returning id, posting_id as "postingId", revision, progress, fence`,
    [id, by === 'command'],
  );
}

/** The only way to a final status. It takes a PENDING row and logs the event with it, so there is exactly one. */
export async function moveApplication(
  tx: Transaction,
  { id, fence, revision }: ClaimedApplication,
  { progress, note }: Move,
): Promise<void> {
  const lines = note ? [{ at: new Date().toISOString(), text: note }] : [];
  const application = await queryRow<Application>(
    tx,
    `update syncline.applications set revision = $3, progress = $4, history = history || $5, status = $6,
       updated_at = case when $6 = 'PENDING' then updated_at else clock_timestamp() end
     where id = $1 and fence = $2 and status = 'PENDING' returning ${COLUMNS}`,
    [id, fence, revision, jsonb(progress), jsonb(lines), statusOf(progress)],
  );
  if (!application) throw new FencedError(`A newer attempt or a command has taken over application ${id}`);
  if (application.status !== 'PENDING')
    await appendEvent(tx, 'ai-apply-application-status-updated', application);
}
