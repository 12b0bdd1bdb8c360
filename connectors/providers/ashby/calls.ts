import { z } from 'zod';
import type { ProviderApi } from '../../engine/api.js';
import { badResponse } from '../../engine/errors.js';
import * as f from '../../engine/fields.js';

const recordSchema = z.looseObject({ id: f.id });
export const oneSchema = z.object({ results: recordSchema });
const pageSchema = z.object({
  results: z.array(recordSchema),
  moreDataAvailable: f.flag,
  nextCursor: f.text,
});

const MOST_PAGES = 100;

/** Every result of a call that has few. `resource` alone stands for its `list`. */
export async function listAll(api: ProviderApi, resource: string, filter: object = {}) {
  const path = resource.includes('.') ? `/${resource}` : `/${resource}.list`;
  const rows: z.output<typeof recordSchema>[] = [];
  for (let pages = 0, cursor: string | undefined; pages < MOST_PAGES; pages++) {
    const page = await api.json({ path, json: { ...filter, cursor } }, pageSchema);
    rows.push(...page.results);
    if (!page.moreDataAvailable) return rows;
    cursor = page.nextCursor ?? undefined;
  }
  throw badResponse(`Ashby's ${path} does not come to an end.`);
}

export async function readOne(api: ProviderApi, resource: string, json: object) {
  return (await api.json({ path: `/${resource}.info`, json }, oneSchema)).results;
}
