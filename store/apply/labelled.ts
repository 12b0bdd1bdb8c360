/** Career sites and job feeds, which are each just a label. */
import type { Labelled } from '../../core/apply/posting.js';
import { NotFoundError } from '../../core/errors.js';
import { execute, queryOne, queryRows, type Queryable, type Transaction } from '../database.js';
import { listItems, type Page } from './listing.js';

const KINDS = {
  career_sites: { name: 'career site', path: 'career-sites' },
  job_feeds: { name: 'job feed', path: 'job-feeds' },
};
export type LabelledTable = keyof typeof KINDS;

export function insertLabelled(db: Queryable, table: LabelledTable, label: string): Promise<Labelled> {
  return queryOne(db, `insert into syncline.${table} (label) values ($1) returning id, label`, [label]);
}

const plain = (label: string) => label.normalize().trim().replace(/\s+/g, ' ').toLowerCase();

/**
 * The id of each label's career site, which is created if need be. Labels are not unique, so one means the oldest site
 * that has it, or else has it in another case.
 */
export async function ensureSites(tx: Transaction, labels: string[]): Promise<Map<string, string>> {
  async function find() {
    const sites = await queryRows<Labelled>(
      tx,
      'select id, label from syncline.career_sites order by id desc',
    );
    const ids = new Map([
      ...sites.map(({ id, label }) => [`~${plain(label)}`, id] as const),
      ...sites.map(({ id, label }) => [`=${label}`, id] as const),
    ]);
    return new Map(labels.map((label) => [label, ids.get(`=${label}`) ?? ids.get(`~${plain(label)}`) ?? '']));
  }
  const known = await find();
  if (![...known.values()].includes('')) return known;
  await execute(tx, "select pg_advisory_xact_lock(hashtext('syncline.career_sites'))");
  const missing = [...(await find())].flatMap(([label, id]) => (id ? [] : [[plain(label), label] as const]));
  await execute(tx, 'insert into syncline.career_sites (label) select unnest($1::text[])', [
    [...new Map(missing.reverse()).values()].reverse(),
  ]);
  return find();
}

export function listLabelled(db: Queryable, table: LabelledTable, page: Page): Promise<Labelled[]> {
  return listItems(db, `select id, label from syncline.${table} as item`, page);
}

export async function assertExists(db: Queryable, table: LabelledTable, id: string): Promise<void> {
  if ((await listLabelled(db, table, { ids: [id], limit: 1 })).length > 0) return;
  const { name, path } = KINDS[table];
  throw new NotFoundError(`No ${name} has the id "${id}". GET /v1/ai-apply/${path} lists those that exist.`);
}
