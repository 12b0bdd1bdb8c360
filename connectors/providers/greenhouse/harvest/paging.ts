import { z } from 'zod';
import { MINUTE } from '../../../../core/duration.js';
import { RawRecord } from '../../../../core/raw-record.js';
import type { ApiRequest, ProviderApi } from '../../../engine/api.js';
import { badResponse } from '../../../engine/errors.js';
import { nextLink, restartingOnRefusal } from '../../../engine/paging.js';
import type { Model, Page } from '../../../engine/provider.js';
import { readJson } from '../../../engine/responses.js';

export type Query = ApiRequest['query'];

const rowsSchema = z.array(z.unknown());

/** A cursor carries the first request's filters, and must be the only parameter. */
function readPage(api: ProviderApi, list: string, query: Query, cursor: string | null = null): Promise<Page> {
  return api.read(
    { path: `/${list}`, query: cursor ? { cursor } : { per_page: 500, ...query } },
    (response) => {
      const link = nextLink(response.headers.link);
      const next = link === undefined ? null : URL.parse(link, api.baseUrl)?.searchParams.get('cursor');
      // Taken for the last page, it would make the rest of the list look deleted.
      if (link !== undefined && !next) throw badResponse("Greenhouse's link to the next page has no cursor.");
      return { rows: readJson('Greenhouse', response, rowsSchema, { recordDepth: 1 }), next: next ?? null };
    },
  );
}

export async function readAll(api: ProviderApi, list: string, query: Query): Promise<unknown[]> {
  let page = await readPage(api, list, query);
  const { rows } = page;
  const seen = new Set<string>();
  while (page.next !== null) {
    if (seen.has(page.next)) throw badResponse(`Greenhouse's paging of ${list} loops.`);
    seen.add(page.next);
    page = await readPage(api, list, query, page.next);
    rows.push(...page.rows);
  }
  return rows.map((row) => (row instanceof RawRecord ? row.parse() : row));
}

export async function isEmpty(api: ProviderApi, list: string): Promise<boolean> {
  return (await readPage(api, list, { per_page: 1 })).rows.length === 0;
}

export function pagesOf(list: string, filter: Query = {}): Model['fetchPage'] {
  return restartingOnRefusal(async ({ api, cursor, since }) => {
    if (cursor !== null || since === null) return readPage(api, list, filter, cursor);
    const iso = (ms: number) => new Date(ms).toISOString();
    const readUntil = (end: number) =>
      readPage(api, list, { ...filter, updated_at: `gte|${iso(since)}|lte|${iso(end)}` });

    const end = api.now() + MINUTE;
    const page = await readUntil(end);
    // The watermark will be Greenhouse's time, which only its answer tells. The window must reach that far.
    return api.clock <= end ? page : readUntil(api.now() + MINUTE);
  });
}
