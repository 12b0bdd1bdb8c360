/** Career sites and job feeds, which are each just a label. */
import type { Labelled } from '../../core/apply/posting.js';
import { NotFoundError } from '../../core/errors.js';
import { queryOne, type Queryable } from '../database.js';
import { listItems, type Page } from './listing.js';

const KINDS = {
  career_sites: { name: 'career site', path: 'career-sites' },
  job_feeds: { name: 'job feed', path: 'job-feeds' },
};
export type LabelledTable = keyof typeof KINDS;

export function insertLabelled(db: Queryable, table: LabelledTable, label: string): Promise<Labelled> {
  return queryOne(db, `insert into syncline.${table} (label) values ($1) returning id, label`, [label]);
}

export function listLabelled(db: Queryable, table: LabelledTable, page: Page): Promise<Labelled[]> {
  return listItems(db, `select id, label from syncline.${table} as item`, page);
}

export async function assertExists(db: Queryable, table: LabelledTable, id: string): Promise<void> {
  if ((await listLabelled(db, table, { ids: [id], limit: 1 })).length > 0) return;
  const { name, path } = KINDS[table];
  throw new NotFoundError(`No ${name} has the id "${id}". GET /v1/ai-apply/${path} lists those that exist.`);
}
