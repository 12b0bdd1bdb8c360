import {
  POSTINGS,
  SHARED_LABELS,
  type SearchLabels,
  type WakeReason,
  type WorkflowKind,
  type WorkflowRef,
} from '../core/wakeups.js';
import { execute, prepared, queryRow, queryRows, type Queryable, type Transaction } from './database.js';

/**
 * How no signal gets lost. The transaction that leaves work for a workflow also stores a wakeup. The signal follows
 * the commit, and housekeeping repeats it until the workflow has looked and cleared the wakeup.
 */

/** Stores a wakeup in the transaction at hand, to be signalled after its commit. */
export type Wake = (workflow: WorkflowRef, reason?: WakeReason) => Promise<void>;

/** Runs transactions that may wake workflows. */
export interface Waker {
  transaction<T>(work: (tx: Transaction, wake: Wake) => Promise<T>): Promise<T>;
}

/** An update rather than `do nothing`: its lock makes a workflow that clears the row wait for this commit. */
export async function storeWakeup(
  db: Queryable,
  { kind, id }: WorkflowRef,
  reason: WakeReason,
): Promise<void> {
  await execute(
    db,
    prepared(`insert into syncline.wakeups as wakeup values ($1, $2, $3)
     on conflict (kind, id) do update set reason = case $3 when 'webhook' then wakeup.reason else $3 end`),
    [kind, id, reason],
  );
}

/** Call it before reading the work, so that whatever comes later leaves a new wakeup. */
export async function clearWakeup(db: Queryable, { kind, id }: WorkflowRef): Promise<void> {
  await execute(db, prepared('delete from syncline.wakeups where kind = $1 and id = $2'), [kind, id]);
}

export function listWakeups(db: Queryable): Promise<WorkflowRef[]> {
  return queryRows(db, 'select kind, id from syncline.wakeups');
}

interface Owners {
  /** The ids of those that should have a running workflow. */
  ids: string;
  /** The customer, provider and state of the one whose id is $2. */
  labels: string;
}

const OWNERS: Record<WorkflowKind, Owners> = {
  integration: {
    ids: 'select id from syncline.integrations',
    labels: `select coalesce(label, id), provider, 'WAITING_FOR_FIRST_SYNC' from syncline.integrations where id = $2`,
  },
  endpoint: {
    ids: 'select id from syncline.endpoints',
    labels: `select left(array_to_string(integration_ids, ' '), 200), null, null from syncline.endpoints where id = $2::text::uuid`,
  },
  write: {
    ids: "select id from syncline.writes where status in ('PENDING', 'UNKNOWN')",
    labels: `select coalesce(label, integration_id), provider, 'QUEUED' from syncline.writes
      join syncline.integrations on integrations.id = integration_id where writes.id = $2::text::uuid`,
  },
  application: {
    ids: "select id from syncline.applications where status = 'PENDING'",
    labels: `select left(label, 200), driver, 'QUEUED' from syncline.applications as application
      join syncline.form_revisions using (posting_id, revision)
      join syncline.postings as posting on posting.id = posting_id
      join syncline.career_sites as site on site.id = career_site_id where application.id = $2`,
  },
  postings: {
    ids: `select '${POSTINGS.id}' as id from syncline.postings limit 1`,
    labels: 'select null, null, null',
  },
};

/** Undefined once the workflow has looked. The labels are for the case that the signal has to start it. */
export async function findWakeup(
  db: Queryable,
  { kind, id }: WorkflowRef,
): Promise<{ reason: WakeReason; labels: SearchLabels } | undefined> {
  const sql = `select reason, customer, provider, state from syncline.wakeups
     left join (${OWNERS[kind].labels}) as labels (customer, provider, state) on true
     where kind = $1 and id = $2::text`;
  const row = await queryRow<{ reason: WakeReason } & Record<keyof SearchLabels, string | null>>(db, sql, [
    kind,
    id,
  ]);
  if (!row) return undefined;
  const { reason, ...labels } = row;
  const known = Object.entries(labels).filter(([, value]) => value !== null);
  return { reason, labels: { ...SHARED_LABELS, ...Object.fromEntries(known) } };
}

export async function findIdsNeedingWorkflows(db: Queryable, kind: WorkflowKind): Promise<string[]> {
  return (await queryRows<{ id: string }>(db, OWNERS[kind].ids)).map(({ id }) => id);
}
