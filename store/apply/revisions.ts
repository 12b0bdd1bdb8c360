/** The revisions of each posting's form, and the tokens that are bound to them. */
import { ConflictError, InputError } from '../../core/errors.js';
import type { Form } from '../../core/forms/model.js';
import { stringifyJson, type Json } from '../../core/json.js';
import { execute, queryOne, queryRow, type Database, type Queryable, type Transaction } from '../database.js';
import { deleteInBatches } from '../housekeeping/erasure.js';

export interface RevisionKey {
  postingId: string;
  revision: number;
}

export interface Revision {
  driver: string;
  /** With the operators' corrections. */
  form: Form;
  asRead: Form;
  recipe: Json;
}

const COLUMNS = 'driver, form, coalesce(form_as_read, form) as "asRead", recipe';

export function getRevision(db: Queryable, { postingId, revision }: RevisionKey): Promise<Revision> {
  return queryOne(
    db,
    `select ${COLUMNS} from syncline.form_revisions where posting_id = $1 and revision = $2`,
    [postingId, revision],
  );
}

export function findLatestRevision(
  db: Queryable,
  postingId: string,
): Promise<(Revision & { revision: number }) | undefined> {
  return queryRow(
    db,
    `select revision, ${COLUMNS} from syncline.form_revisions where posting_id = $1 order by revision desc limit 1`,
    [postingId],
  );
}

/** For a posting that has one, as any does that is APPLYABLE or has an application. */
export function getCurrentRevision(db: Queryable, postingId: string): Promise<RevisionKey & { form: Form }> {
  return queryOne(
    db,
    `select posting_id as "postingId", revision, form from syncline.form_revisions
     where posting_id = $1 order by revision desc limit 1`,
    [postingId],
  );
}

/** A new revision gets its reusable token. A known one gets the fresh recipe. */
export async function saveRevision(
  tx: Transaction,
  { postingId, revision }: RevisionKey,
  { driver, form, asRead, recipe }: Revision,
): Promise<void> {
  await execute(
    tx,
    `with saved as (
       insert into syncline.form_revisions (posting_id, revision, driver, form, recipe, form_as_read)
       values ($1, $2, $3, $4::text::json, $5, nullif($6, $4::text)::json)
       on conflict (posting_id, revision) do update set recipe = $5
     )
     insert into syncline.submission_tokens (posting_id, revision) values ($1, $2) on conflict do nothing`,
    [postingId, revision, driver, JSON.stringify(form), stringifyJson(recipe), JSON.stringify(asRead)],
  );
}

export function issueToken(
  db: Queryable,
  { postingId, revision }: RevisionKey,
  lifetimeMs: number,
): Promise<{ submission_token: string; expires_at: string }> {
  return queryOne(
    db,
    `insert into syncline.submission_tokens (posting_id, revision, expires_at)
     values ($1, $2, now() + $3 * interval '1 millisecond') returning token as submission_token, expires_at`,
    [postingId, revision, lifetimeMs],
  );
}

/** What a token is bound to, if it can still be used. */
export async function checkToken(db: Queryable, token: string): Promise<RevisionKey> {
  const found = await queryRow<RevisionKey & { spentOn: string | null }>(
    db,
    `select posting_id as "postingId", revision, spent_on as "spentOn" from syncline.submission_tokens
     where token = $1 and coalesce(expires_at > now(), true)`,
    [token],
  );
  if (!found)
    throw new InputError(
      'The submission_token has expired, or is not one of ours. Inquire about the posting again for a new one.',
    );
  if (found.spentOn)
    throw new ConflictError(
      `The submission_token is spent: it made application ${found.spentOn}. Inquire again for another candidate.`,
    );
  return found;
}

/** Of two concurrent uses, the second waits here for the first, and then fails. A reusable token is left alone. */
export async function spendToken(tx: Transaction, token: string, applicationId: string): Promise<void> {
  const spent = await execute(
    tx,
    'update syncline.submission_tokens set spent_on = $2 where token = $1 and spent_on is null and expires_at is not null',
    [token, applicationId],
  );
  if (!spent) await checkToken(tx, token);
}

export function eraseExpiredTokens(db: Database, now: number): Promise<number> {
  return deleteInBatches(db, 'submission_tokens', 'expires_at <= $1', [new Date(now)]);
}
