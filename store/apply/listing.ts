import { queryRows, type Queryable } from '../database.js';

/** A page in order of id, which is the order of creation. `after` is the last id of the page before. */
export interface Page {
  ids?: string[];
  after?: string;
  limit: number;
  newest_first?: boolean;
}

/**
 * Lists the rows of `select`, whose main table is called `item`. Each filter is our own SQL, with a `?` for
 * its value, and applies only if it has one.
 */
export function listItems<Row>(
  db: Queryable,
  select: string,
  { ids, after, limit, newest_first }: Page,
  filters: Record<string, unknown> = {},
): Promise<Row[]> {
  const [beyond, order] = newest_first ? ['<', 'desc'] : ['>', 'asc'];
  const given = Object.entries({
    'item.id = any(?)': ids,
    [`item.id ${beyond} ?`]: after,
    ...filters,
  }).filter(([, value]) => value !== undefined);
  const where = given.map(([condition], index) => condition.replace('?', () => `$${index + 2}`));
  return queryRows(
    db,
    `${select} where ${where.join(' and ') || 'true'} order by item.id ${order} limit $1`,
    [limit, ...given.map(([, value]) => value)],
  );
}
