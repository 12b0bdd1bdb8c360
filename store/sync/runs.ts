import type { Problem } from '../../core/integrations/problems.js';
import {
  MOST_FAILED_REQUESTS,
  type FailedRequest,
  type Run,
  type Trigger,
} from '../../core/integrations/runs.js';
import { storableText } from '../../core/storable-text.js';
import {
  execute,
  prepared,
  queryOne,
  queryRow,
  queryRows,
  type Queryable,
  type Transaction,
} from '../database.js';
import { jsonb } from '../storable.js';

const COLUMNS = `id, integration_id, trigger, status, models, remaining_models, fetched, added, changed, removed, held,
  warnings, error, failed_requests, waiting_until, started_at, finished_at`;
const MAX_WARNINGS = 20;

export function insertRun(
  tx: Transaction,
  integrationId: string,
  trigger: Trigger,
  models: string[],
): Promise<Run> {
  return queryOne(
    tx,
    prepared(
      `insert into syncline.runs (integration_id, trigger, models, remaining_models) values ($1, $2, $3, $3) returning ${COLUMNS}`,
    ),
    [integrationId, trigger, models],
  );
}

export function findRun(db: Queryable, integrationId: string, id: string): Promise<Run | undefined> {
  return queryRow(db, `select ${COLUMNS} from syncline.runs where integration_id = $1 and id = $2`, [
    integrationId,
    id,
  ]);
}

export function findOpenRun(db: Queryable, integrationId: string): Promise<Run | undefined> {
  return queryRow(
    db,
    prepared(`select ${COLUMNS} from syncline.runs where integration_id = $1 and status = 'RUNNING'`),
    [integrationId],
  );
}

/** Newest first. `before` is the `seq` of the last run of the previous page. */
export function listRuns(
  db: Queryable,
  integrationId: string,
  limit: number,
  before?: string,
): Promise<(Run & { seq: string })[]> {
  return queryRows(
    db,
    `select seq, ${COLUMNS} from syncline.runs where integration_id = $1 and ($3::bigint is null or seq < $3) order by seq desc limit $2`,
    [integrationId, limit, before],
  );
}

export function findLastRun(db: Queryable, integrationId: string): Promise<Run | undefined> {
  return queryRow(
    db,
    `select ${COLUMNS} from syncline.runs where integration_id = $1 order by seq desc limit 1`,
    [integrationId],
  );
}

export type RunTally = Partial<Pick<Run, 'fetched' | 'added' | 'changed' | 'removed' | 'held' | 'warnings'>>;

const withWarnings = (given: string) =>
  `warnings = (warnings || array(select warning from unnest(${given}::text[]) warning where warning <> all(warnings)))[:${MAX_WARNINGS}]`;
const storable = (warnings: string[]) => [...new Set(warnings)].slice(0, MAX_WARNINGS).map(storableText);

export async function addToRun(tx: Transaction, runId: string, tally: RunTally): Promise<void> {
  const { fetched = 0, added = 0, changed = 0, removed = 0, held = 0, warnings = [] } = tally;
  await execute(
    tx,
    prepared(`update syncline.runs
     set fetched = fetched + $2, added = added + $3, changed = changed + $4, removed = removed + $5, held = held + $6,
       ${withWarnings('$7')}, waiting_until = null, progressed_at = clock_timestamp()
     where id = $1`),
    [runId, fetched, added, changed, removed, held, storable(warnings)],
  );
}

/** For work that makes no request, and so says nothing of a wait for the rate limit. */
export async function noteProgress(tx: Transaction, runId: string, warnings: string[]): Promise<void> {
  const sql = `update syncline.runs set ${withWarnings('$2')}, progressed_at = clock_timestamp() where id = $1`;
  await execute(tx, prepared(sql), [runId, storable(warnings)]);
}

/** For warnings about a whole model, which those about single records must not crowd out. */
export async function warnFirst(tx: Transaction, runId: string, warnings: string[]): Promise<void> {
  if (warnings.length === 0) return;
  await execute(
    tx,
    `update syncline.runs
     set warnings = ($2::text[] || array(select warning from unnest(warnings) warning where warning <> all($2)))[:${MAX_WARNINGS}]
     where id = $1`,
    [runId, warnings.map(storableText)],
  );
}

/** By topic: the first warning, and how many there were. */
export type CountedWarnings = Map<string, { first: string; count: number }>;

export async function countWarnings(tx: Transaction, runId: string, counted: CountedWarnings): Promise<void> {
  for (const [topic, { first, count }] of [...counted].slice(0, MAX_WARNINGS))
    await execute(
      tx,
      `insert into syncline.counted_warnings as known select id, md5($2), $3, $4 from syncline.runs where id = $1
       on conflict (run_id, topic) do update set count = known.count + excluded.count`,
      [runId, storableText(topic), storableText(first), count],
    );
}

/** Puts the counted warnings on their run. */
async function sumUpWarnings(tx: Transaction, runId: string): Promise<void> {
  const counted = await queryRows<{ first: string; count: number }>(
    tx,
    prepared('delete from syncline.counted_warnings where run_id = $1 returning first, count'),
    [runId],
  );
  const warnings = counted
    .sort((a, b) => b.count - a.count)
    // Two lists that are made of one model warn in the same words.
    .filter(({ first }, place, all) => all.findIndex((other) => other.first === first) === place)
    .map(({ first, count }) => `${first} This concerns ${count} record${count === 1 ? '' : 's'}.`);
  // Half of the room stays for the run's other warnings.
  await warnFirst(tx, runId, warnings.slice(0, MAX_WARNINGS / 2));
}

export async function logFailedRequests(tx: Transaction, run: Run, requests: FailedRequest[]): Promise<void> {
  await execute(tx, 'update syncline.runs set failed_requests = $2 where id = $1', [
    run.id,
    jsonb([...run.failed_requests, ...requests].slice(-MOST_FAILED_REQUESTS)),
  ]);
}

/** A run keeps its first error; each model's own is in its state. */
export async function finishModels(
  tx: Transaction,
  runId: string,
  models: string[],
  error: Problem | null,
): Promise<void> {
  await execute(
    tx,
    `update syncline.runs
     set remaining_models = array(select model from unnest(remaining_models) model where model <> all($2)),
       error = coalesce(error, $3), progressed_at = clock_timestamp()
     where id = $1`,
    [runId, models, jsonb(error)],
  );
}

/** Adds models to an open run. `first` go to the front of the queue, also if they were in it already. */
export function extendRun(tx: Transaction, run: Run, first: string[], last: string[]): Promise<Run> {
  return queryOne(
    tx,
    `update syncline.runs set models = $2, remaining_models = $3 where id = $1 returning ${COLUMNS}`,
    [
      run.id,
      [...new Set([...run.models, ...first, ...last])],
      [...new Set([...first, ...run.remaining_models, ...last])],
    ],
  );
}

/** A wait that overlaps the last one is counted once. */
export async function markWaiting(tx: Transaction, runId: string, waitMs: number): Promise<void> {
  await execute(
    tx,
    `update syncline.runs set waiting_until = now() + $2::float8 * interval '1 ms',
       rate_limited_ms = rate_limited_ms + greatest(0, $2::float8 - 1000 * extract(epoch from greatest(waiting_until, now()) - now()))
     where id = $1`,
    [runId, waitMs],
  );
}

export async function closeRun(tx: Transaction, runId: string): Promise<Run> {
  await sumUpWarnings(tx, runId);
  return queryOne(
    tx,
    `update syncline.runs
     set status = case when error is null then 'SUCCEEDED' else 'FAILED' end, waiting_until = null, finished_at = clock_timestamp()
     where id = $1 returning ${COLUMNS}`,
    [runId],
  );
}
