import {
  ImportRunningError,
  ImportTimeoutError,
  type FeedLine,
  type ImportCounts,
} from '../../core/apply/feed.js';
import { batches } from '../../core/batches.js';
import { MINUTE } from '../../core/duration.js';
import { codeOf } from '../../core/errors.js';
import { POSTINGS } from '../../core/wakeups.js';
import { allowLongQueries, execute, queryOne, queryRows, type Transaction } from '../database.js';
import type { Waker } from '../wakeups.js';
import { ensureSites } from './labelled.js';
import { notePostingNews, reportStatuses } from './posting-events.js';
import { ARCHIVED, CHECK_SOON, REOPENED } from './postings.js';

const QUERY_CANCELED = '57014';

/** Makes the lines the feed's whole contents, in one transaction. */
export async function importFeed(waker: Waker, feedId: string, lines: FeedLine[]): Promise<ImportCounts> {
  try {
    return await waker.transaction(async (tx, wake) => {
      await takeTurn(tx, feedId);
      await stage(tx, lines);
      const created = await execute(
        tx,
        `insert into syncline.postings (key, career_site_id, url, job_code, check_at)
         select key, career_site_id, url, job_code, ${CHECK_SOON} from staged order by position on conflict (key) do nothing`,
      );
      const reopened = await execute(
        tx,
        `update syncline.postings set ${REOPENED}, check_at = ${CHECK_SOON}
         where archived_reason = 'REMOVED_FROM_JOB_FEED' and key in (select key from staged)`,
      );
      const archived = await replaceMembers(tx, feedId);
      await reportStatuses(tx, archived);
      if (created + reopened + archived.length > 0) await notePostingNews(tx);
      await wake(POSTINGS);
      return { created, processed: lines.length, archived: archived.length };
    });
  } catch (error) {
    if (codeOf(error) !== QUERY_CANCELED) throw error;
    throw new ImportTimeoutError('The import took over five minutes, and changed nothing. Send it again.');
  }
}

async function takeTurn(tx: Transaction, feedId: string): Promise<void> {
  const { isFree } = await queryOne<{ isFree: boolean }>(
    tx,
    `select pg_try_advisory_xact_lock(hashtextextended('syncline.job_feeds ' || $1, 0)) as "isFree"`,
    [feedId],
  );
  if (!isFree)
    throw new ImportRunningError('Another import of this job feed is running. Wait until it has answered.');
  await allowLongQueries(tx, 5 * MINUTE);
  // Feeds can share career sites and postings, so their imports take turns.
  await execute(tx, "select pg_advisory_xact_lock(hashtext('syncline.job_feeds'))");
}

/** Fills the temporary table `staged`, and creates the career sites that it names. */
async function stage(tx: Transaction, lines: FeedLine[]): Promise<void> {
  const sites = await ensureSites(tx, [...new Set(lines.map((line) => line.career_site_label))]);
  await execute(
    tx,
    `create temporary table staged (position serial, key bytea, career_site_id text, url text, job_code text)
     on commit drop`,
  );
  for (const batch of batches(lines, { count: 10_000 })) {
    await execute(
      tx,
      `insert into staged (key, career_site_id, url, job_code)
       select syncline.posting_key(site_id, url, job_code), site_id, url, job_code
       from unnest($1::text[], $2::text[], $3::text[]) with ordinality as line (site_id, url, job_code, position)
       order by position`,
      [
        batch.map((line) => sites.get(line.career_site_label)),
        batch.map((line) => line.url),
        batch.map((line) => line.job_code),
      ],
    );
  }
  // Autovacuum never sees a temporary table.
  await execute(tx, 'analyze staged');
}

/** Returns the postings that it archived: those that left this feed and are in no other. */
async function replaceMembers(tx: Transaction, feedId: string): Promise<string[]> {
  const archived = await queryRows<{ id: string }>(
    tx,
    `with listed as materialized (
       select id from syncline.postings where key in (select key from staged)
     ), members as materialized (
       select posting_id as id from syncline.feed_postings where job_feed_id = $1
     ), joined as (
       insert into syncline.feed_postings select $1, id from (table listed except table members) as new
     ), dropped as (
       delete from syncline.feed_postings
       where job_feed_id = $1 and posting_id in (table members except table listed) returning posting_id
     )
     update syncline.postings as posting set ${ARCHIVED}, archived_reason = 'REMOVED_FROM_JOB_FEED'
     where id in (table dropped) and archived_reason is distinct from 'MANUAL_ARCHIVE'
       and not exists (select from syncline.feed_postings where posting_id = posting.id and job_feed_id <> $1)
     returning id`,
    [feedId],
  );
  return archived.map(({ id }) => id);
}
