import { isJsonObject, type JsonObject } from '../../core/json.js';
import { countOf, partsOf, type Rows } from '../../core/parts.js';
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
    cursor = page.next;
    try {
      for await (const part of readParts(page))
        yield {
          rows: part.rows.filter((row) => !definition.isTombstone?.(row)),
          isLast: part.isLast && cursor === null,
        };
    } finally {
      await page.parts?.close();
    }
    if (cursor === null) return;
  }
}

export async function* readParts(page: Rows): AsyncGenerator<{ rows: JsonObject[]; isLast: boolean }> {
  let left = countOf(page);
  for await (const part of partsOf(page)) {
    left -= part.length;
    const rows = part.map((row) => (row instanceof RawRecord ? row.parse() : row)).filter(isJsonObject);
    yield { rows, isLast: left === 0 };
  }
}
