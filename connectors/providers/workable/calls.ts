import { z } from 'zod';
import type { ApiRequest, ProviderApi } from '../../engine/api.js';
import { badResponse } from '../../engine/errors.js';

const rows = z.array(z.record(z.string(), z.unknown()));

const pagingSchema = z.object({ paging: z.object({ next: z.url().nullish() }).nullish() });
const MOST_PAGES = 100;

/** Every page of a list. Sources disagree on whether the short lists come under their name or bare. */
export async function readList(api: ProviderApi, path: string, query: ApiRequest['query'] = {}) {
  const name = path.replace(/.*\//, '');
  const pageSchema = z.union([
    rows.transform((items) => ({ items, next: undefined })),
    pagingSchema
      .and(z.object({ [name]: rows }))
      .transform((page) => ({ items: page[name] ?? [], next: page.paging?.next })),
  ]);
  const all = [];
  for (let pages = 0, from = {}; pages < MOST_PAGES; pages++) {
    const { items, next } = await api.json({ path: `/${path}`, query: { ...query, ...from } }, pageSchema);
    all.push(...items);
    if (!next) return all;
    from = Object.fromEntries(new URL(next).searchParams);
  }
  throw badResponse(`Workable's /${path} does not come to an end.`);
}
