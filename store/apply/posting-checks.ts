/** The queue of postings to read. Each of the parser's slots holds one posting at most. */
import type { CheckState, Verdict } from '../../core/apply/posting-checks.js';
import { execute, queryOne, queryRow, type Queryable, type Transaction } from '../database.js';
import { storableText } from '../storable.js';
import { CHECK_FIRST } from './postings.js';

export interface ClaimedPosting extends CheckState {
  id: string;
  url: string;
  fence: string;
}

const DUE = 'select id from syncline.postings where check_at <= $1 and slot is null order by check_at, id';
// An import locks its postings for a while, and signals when it is done.
const UNLOCKED = 'for no key update skip locked';
const RELEASE = "update syncline.postings set slot = null, fence = nextval('syncline.fences')";

/** The next posting that is due. Whatever the slot held before, as after a crash, is due again. */
export async function claimPosting(
  db: Queryable,
  slot: number,
  now: number,
): Promise<ClaimedPosting | undefined> {
  await execute(db, `${RELEASE} where slot = $1`, [slot]);
  return queryRow(
    db,
    `update syncline.postings set slot = $2, fence = nextval('syncline.fences') where id = (${DUE} limit 1 ${UNLOCKED})
     returning id, url, fence, availability, revision, archived_at as "archivedAt", failures`,
    [new Date(now), slot],
  );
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

/** For housekeeping: whether the workflow should run, and whether it may have missed a signal. */
export function surveyPostings(db: Queryable): Promise<{ exist: boolean; haveWork: boolean }> {
  return queryOne(
    db,
    `select exists (select from syncline.postings) as exist,
       exists (${DUE}) or exists (select from syncline.posting_news) as "haveWork"`,
    [new Date()],
  );
}

/** False if a command or a newer attempt has taken the posting over. */
export async function saveCheck(
  tx: Transaction,
  { id, fence }: ClaimedPosting,
  { availability, problem, failures, checkAt, revision }: Verdict & { revision: number | null },
): Promise<boolean> {
  const saved = await execute(
    tx,
    `update syncline.postings set availability = $3, problem = $4, failures = $5, check_at = $6, revision = $7,
       slot = null, checked_at = now(),
       archived_at = case when $3 = 'ARCHIVED' then coalesce(archived_at, now()) end,
       archived_reason = case when $3 = 'ARCHIVED' then 'JOB_POSTING_TAKEN_OFFLINE' end,
       updated_at = case when (availability, revision) is distinct from ($3, $7) then clock_timestamp() else updated_at end
     where id = $1 and fence = $2`,
    [
      id,
      fence,
      availability,
      problem && storableText(problem),
      failures,
      checkAt && new Date(checkAt),
      revision,
    ],
  );
  return saved > 0;
}

/** For when an application finds the page changed. It neither revives an archived posting nor voids a check. */
export async function hastenCheck(db: Queryable, id: string): Promise<void> {
  await execute(
    db,
    `update syncline.postings set check_at = ${CHECK_FIRST} where id = $1 and availability = 'APPLYABLE'`,
    [id],
  );
}
