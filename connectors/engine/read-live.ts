import { isJsonObject, type JsonObject } from '../../core/json.js';
import { RawRecord } from '../../core/raw-record.js';
import type { OpenProvider } from './open.js';
import type { PageRequest } from './provider.js';

/** A model's pages as they are now, for someone who is waiting. Nothing is stored. */
export async function* readLive(
  { provider, api, settings }: OpenProvider,
  model: string,
  asked: Pick<PageRequest, 'wants' | 'mappedKeys'> = {},
): AsyncGenerator<{ rows: JsonObject[]; isLast: boolean }> {
  const definition = provider.models[model];
  for (let cursor: string | null = null; definition;) {
    const page = await definition.fetchPage({
      api,
      settings,
      cursor,
      since: null,
      bookmark: null,
      full: true,
      ...asked,
    });
    const rows = page.rows.map((row) => (row instanceof RawRecord ? row.parse() : row)).filter(isJsonObject);
    cursor = page.next;
    yield { rows: rows.filter((row) => !definition.isTombstone?.(row)), isLast: cursor === null };
    if (cursor === null) return;
  }
}
