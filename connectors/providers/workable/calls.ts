import { z } from 'zod';
import type { ApiRequest, ProviderApi } from '../../engine/api.js';

const rows = z.array(z.record(z.string(), z.unknown()));

/** One page of a list. Sources disagree on whether the short lists come under their name or bare. */
export function readList(api: ProviderApi, path: string, query: ApiRequest['query'] = {}) {
  const name = path.replace(/.*\//, '');
  const named = z.object({ [name]: rows }).transform((answer) => answer[name] ?? []);
  return api.json({ path: `/${path}`, query }, z.union([rows, named]));
}
