import { isRefusal, ProviderError } from './errors.js';
import type { Page, PageRequest } from './provider.js';

type FetchPage<Settings> = (request: PageRequest<Settings>) => Promise<Page>;

/**
 * For providers that have no error of their own for an expired cursor. Nothing but the cursor differs from
 * the first page, which was accepted, so a refusal starts the listing again.
 */
export function restartingOnRefusal<Settings>(fetchPage: FetchPage<Settings>): FetchPage<Settings> {
  return (request) =>
    fetchPage(request).catch((error: unknown) => {
      if (request.cursor && isRefusal(error))
        throw new ProviderError({ ...error.problem, kind: 'stale_cursor' });
      throw error;
    });
}

/** A listing that began when its definition had one pass has that pass's own cursor. */
function passAt(cursor: string | null): [index: number, cursor: string | null] {
  return cursor && /^\[\d+,(null|".*")]$/s.test(cursor)
    ? (JSON.parse(cursor) as [number, string | null])
    : [0, cursor];
}

/** One listing out of several lists, read one after the other. */
export function inPasses<Settings>(...passes: FetchPage<Settings>[]): FetchPage<Settings> {
  return async (request) => {
    const [index, cursor] = passAt(request.cursor);
    const page = { rows: [], next: null, ...(await passes[index]?.({ ...request, cursor })), pass: index };
    if (page.next !== null) return { ...page, next: JSON.stringify([index, page.next]) };
    return { ...page, next: index + 1 < passes.length ? JSON.stringify([index + 1, null]) : null };
  };
}

/**
 * For records that take a request each. `list` gives a page of ids. Each record is then a page of its own, so that a
 * wait for the rate limit loses nothing. `read` gives undefined for one that has gone since.
 */
export function oneByOne<Settings>(
  list: (request: PageRequest<Settings>) => Promise<{ ids: string[]; next: string | null }>,
  read: (request: PageRequest<Settings>, id: string) => Promise<object | undefined>,
): FetchPage<Settings> {
  return async (request) => {
    const [cursor, waiting] = JSON.parse(request.cursor ?? '[null, []]') as [string | null, string[]];
    const [id, ...rest] = waiting;
    const { ids, next } = id === undefined ? await list({ ...request, cursor }) : { ids: rest, next: cursor };
    const row = id === undefined ? undefined : await read(request, id);
    return {
      rows: row ? [row] : [],
      next: next === null && ids.length === 0 ? null : JSON.stringify([next, ids]),
    };
  };
}

/** A list that comes in one answer. */
export function inOnePage<Settings>(
  read: (request: PageRequest<Settings>) => Promise<unknown[]>,
): FetchPage<Settings> {
  return async (request) => ({ rows: await read(request), next: null });
}

/** The target of `rel="next"` in a `Link` header. */
export function nextLink(header = ''): string | undefined {
  return /<([^>]*)>[^<]*;\s*rel="?next\b/i.exec(header)?.[1];
}
