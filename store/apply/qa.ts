import type { QaItem } from '../../core/apply/application.js';
import { ConflictError } from '../../core/errors.js';
import { queryOne, type Queryable } from '../database.js';
import { getApplication } from './applications.js';
import { listItems, type Page } from './listing.js';

const timeAt = (field: string) => `to_timestamp((progress->>'${field}')::float8 / 1000)`;

export const QA_ITEMS = `select item.id, posting_id as job_posting_id, url as posting_url, label as career_site_label,
    progress->>'cause' as cause, progress->>'reason' as reason, progress->>'cause' = 'unknown' as outcome_unknown,
    ${timeAt('since')} as entered_at, ${timeAt('deadline')} as deadline, sealed_screenshot is not null as has_screenshot
  from syncline.applications as item
  join syncline.candidate_data on application_id = item.id and status = 'PENDING' and progress->>'stage' = 'QA'
  join syncline.postings as posting on posting.id = posting_id
  join syncline.career_sites as site on site.id = career_site_id`;

/** Of an application that waits on the page `$1` of the career site `$2`. */
export const ON_PAGE = `progress->>'page' = $1
  and exists (select from syncline.postings where postings.id = posting_id and career_site_id = $2)`;

export function listQa(db: Queryable, page: Page): Promise<QaItem[]> {
  return listItems(db, QA_ITEMS, page);
}

export async function countOnPage(db: Queryable, page: string, siteId: string): Promise<number> {
  const sql = `select count(*)::int from syncline.applications where status = 'PENDING' and ${ON_PAGE}`;
  return (await queryOne<{ count: number }>(db, sql, [page, siteId])).count;
}

export async function getQaItem(db: Queryable, id: string): Promise<QaItem> {
  const [item] = await listQa(db, { ids: [id], limit: 1 });
  if (item) return item;
  throw await notInQa(db, id);
}

export async function notInQa(db: Queryable, id: string): Promise<ConflictError> {
  const { status } = await getApplication(db, id);
  const state =
    status === 'PENDING' ? 'it is being sent. Wait for its outcome' : `it is ${status}, which is final`;
  return new ConflictError(`Application ${id} is not in QA: ${state}.`);
}
