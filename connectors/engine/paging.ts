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

/** One listing out of several lists, read one after the other. */
export function inPasses<Settings>(...passes: FetchPage<Settings>[]): FetchPage<Settings> {
  return async (request) => {
    const [index, cursor] = JSON.parse(request.cursor ?? '[0, null]') as [number, string | null];
    const page = (await passes[index]?.({ ...request, cursor })) ?? { rows: [], next: null };
    if (page.next !== null) return { ...page, next: JSON.stringify([index, page.next]) };
    return { ...page, next: index + 1 < passes.length ? JSON.stringify([index + 1, null]) : null };
  };
}

/** The target of `rel="next"` in a `Link` header. */
export function nextLink(header = ''): string | undefined {
  return /<([^>]*)>[^<]*;\s*rel="?next\b/i.exec(header)?.[1];
}
