import type { z } from 'zod';
import type { Application, historySchema, Receipt } from '../../core/apply/application.js';
import { FIRST_IN_LINE, type Move, type Progress } from '../../core/sends/lifecycle.js';
import { NotFoundError } from '../../core/errors.js';
import type { Vault } from '../access/vault.js';
import { queryOne, queryRow, queryRows, type Queryable, type Transaction } from '../database.js';
import { appendEvent } from '../events/events.js';
import { claim, FencedError, type Claimed } from '../fence.js';
import type { SendIdentity } from '../sends/repeats.js';
import { jsonb } from '../storable.js';
import { listItems, type Page } from './listing.js';
import type { RevisionKey } from './revisions.js';

const COLUMNS = 'id, posting_id as job_posting_id, status, created_at, updated_at';

interface PendingApplication extends RevisionKey {
  kind: 'application';
  id: string;
  progress: Progress;
  /** Of the latest write that was to deliver it. */
  writeId: string | null;
}

export type ClaimedApplication = Claimed<PendingApplication>;

export interface StoredApplication extends Application {
  stage: Progress['stage'];
  posting_label: string;
  history: z.output<typeof historySchema>;
  receipt: Receipt | null;
  write_id: string | null;
  /** Null once retention has erased them. */
  sealedEmail: string | null;
  sealedName: string | null;
}

export interface ApplicationFilter extends Page {
  job_posting_ids?: string[];
  statuses?: string[];
  updated_after?: string;
}

/** Returns its id. */
export async function insertApplication(
  tx: Transaction,
  vault: Vault,
  { idempotencyKey, fingerprint }: SendIdentity,
  { postingId, revision }: RevisionKey,
): Promise<string> {
  const { id } = await queryOne<{ id: string }>(
    tx,
    `insert into syncline.applications (posting_id, revision, progress, idempotency_key, request_digest)
     values ($1, $2, $3, $4, $5) returning id`,
    [postingId, revision, jsonb(FIRST_IN_LINE), idempotencyKey, vault.digest(fingerprint)],
  );
  return id;
}

export function listApplications(db: Queryable, filter: ApplicationFilter): Promise<StoredApplication[]> {
  const select = `select ${COLUMNS}, progress->>'stage' as stage, history, write_id,
      sealed_email as "sealedEmail", sealed_name as "sealedName",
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
    columns: `'application' as kind, id, posting_id as "postingId", revision, progress, write_id as "writeId"`,
    where: "status = 'PENDING'",
  });
}

/** Those that wait, for a write or in QA, and meet a condition in our own SQL. */
export async function claimWaiting(
  tx: Transaction,
  where: string,
  values: unknown[],
): Promise<ClaimedApplication[]> {
  const rows = await queryRows<{ id: string }>(
    tx,
    `select id from syncline.applications where ${where} and status = 'PENDING' and progress->>'stage' in ('UPSTREAM', 'QA')
     order by id for no key update`,
    values,
  );
  const claimed = [];
  for (const { id } of rows) claimed.push(await claimApplication(tx, id));
  return claimed.filter((application) => application !== undefined);
}

/** Equal applications share a write. */
export function claimApplicationsOf(tx: Transaction, writeId: string): Promise<ClaimedApplication[]> {
  return claimWaiting(tx, 'write_id = $1', [writeId]);
}

/** Returns their statuses. */
export async function lockApplicationsOf(tx: Transaction, writeId: string): Promise<string[]> {
  const sql = 'select status from syncline.applications where write_id = $1 order by id for no key update';
  return (await queryRows<{ status: string }>(tx, sql, [writeId])).map(({ status }) => status);
}

/** The only way to a final status. It takes a PENDING row and logs the event with it, so there is exactly one. */
export async function moveApplication(
  tx: Transaction,
  { id, revision }: ClaimedApplication,
  { progress, note, receipt, isOutcomeUnknown = false }: Move,
): Promise<void> {
  const status = progress.stage === 'SUBMITTED' || progress.stage === 'FAILED' ? progress.stage : 'PENDING';
  const lines = note ? [{ at: new Date().toISOString(), text: note }] : [];
  const application = await queryRow<Application>(
    tx,
    `update syncline.applications set revision = $2, progress = $3, history = history || $4, status = $5, receipt = $6,
       updated_at = case when $5 = 'PENDING' then updated_at else clock_timestamp() end
     where id = $1 and status = 'PENDING' returning ${COLUMNS}`,
    [id, revision, jsonb(progress), jsonb(lines), status, receipt && jsonb(receipt)],
  );
  if (!application) throw new FencedError(`Application ${id} has its final status already`);
  if (application.status !== 'PENDING')
    await appendEvent(tx, 'ai-apply-application-status-updated', {
      ...application,
      outcome_unknown: isOutcomeUnknown,
    });
}
