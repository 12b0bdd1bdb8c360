/** The queue of postings to read. Each of the parser's slots holds one posting at most. */
import type { CheckState, Verdict } from '../../core/apply/posting-checks.js';
import { storableText } from '../../core/storable-text.js';
import {
  execute,
  queryOne,
  queryRow,
  transaction,
  type Database,
  type Queryable,
  type Transaction,
} from '../database.js';
import { claim, MOVE_FENCE, type Claimed } from '../fence.js';
import { CHECK_FIRST } from './postings.js';

type PostingToCheck = CheckState & { id: string; url: string; siteId: string };
export type ClaimedPosting = Claimed<PostingToCheck>;

const DUE = 'select id from syncline.postings where check_at <= $1 and slot is null order by check_at, id';
// An import locks its postings for a while, and signals when it is done.
const UNLOCKED = 'for no key update skip locked';
const RELEASE = `update syncline.postings set slot = null, ${MOVE_FENCE}`;

/** The next posting that is due. Whatever the slot held before, as after a crash, is due again. */
export async function claimPosting(
  db: Database,
  slot: number,
  now: number,
): Promise<ClaimedPosting | undefined> {
  await execute(db, `${RELEASE} where slot = $1`, [slot]);
  return transaction(db, async (tx) => {
    const due = await queryRow<{ id: string }>(
      tx,
      `update syncline.postings set slot = $2 where id = (${DUE} limit 1 ${UNLOCKED}) returning id`,
      [new Date(now), slot],
    );
    const columns =
      'id, url, career_site_id as "siteId", availability, revision, archived_at as "archivedAt", failures';
    return due && claim<PostingToCheck>(tx, 'postings', due.id, { columns });
  });
}

export async function releaseOtherSlots(db: Queryable, busy: number[]): Promise<void> {
  await execute(
    db,
    `${RELEASE} where id in (select id from syncline.postings where slot is not null and slot <> all($1) ${UNLOCKED})`,
    [busy],
  );
}

/** How many wait, counted up to `limit`, and when the next one falls due. */
export function surveyChecks(
  db: Queryable,
  now: number,
  limit: number,
): Promise<{ due: number; nextAt: string | null }> {
  return queryOne(
    db,
    `select (select count(*)::int from (${DUE} limit $2 ${UNLOCKED}) as due) as due,
       (select min(check_at) from syncline.postings where check_at > $1) as "nextAt"`,
    [new Date(now), limit],
  );
}

export async function saveCheck(
  tx: Transaction,
  { id }: ClaimedPosting,
  {
    availability,
    problem,
    failures,
    checkAt,
    revision,
    doubts,
  }: Verdict & { revision?: number; doubts?: string[] },
): Promise<void> {
  await execute(
    tx,
    `update syncline.postings set availability = $2, problem = $3, failures = $4, check_at = $5,
       revision = coalesce($6, revision), doubts = coalesce($7, doubts), slot = null, checked_at = now(),
       archived_at = case when $2 = 'ARCHIVED' then coalesce(archived_at, now()) end,
       archived_reason = case when $2 = 'ARCHIVED' then 'JOB_POSTING_TAKEN_OFFLINE' end,
       updated_at = case when (availability, revision) is distinct from ($2, coalesce($6, revision))
         then clock_timestamp() else updated_at end
     where id = $1`,
    [
      id,
      availability,
      problem && storableText(problem),
      failures,
      checkAt && new Date(checkAt),
      revision,
      doubts?.map(storableText),
    ],
  );
}

/** For when an application finds the page changed. It neither revives an archived posting nor voids a check. */
export async function hastenCheck(db: Queryable, id: string): Promise<void> {
  await execute(
    db,
    `update syncline.postings set check_at = ${CHECK_FIRST} where id = $1 and availability = 'APPLYABLE'`,
    [id],
  );
}
