import { hash } from 'node:crypto';
import type { Page } from '../../connectors/engine/provider.js';
import { alignFields, fieldNamesOf } from '../../connectors/files/align-fields.js';
import { idKeyOf } from '../../core/changes/former-reading.js';
import { findSpelling } from '../../core/changes/spelling.js';
import { isJsonObject, type JsonObject } from '../../core/json.js';
import { countOf, partsOf } from '../../core/parts.js';
import { listRecords } from '../../store/sync/records.js';
import { ContentMatcher } from './identify-by-content.js';
import { identifyByKey, repeatedKeyWarning, type IdentifiedRows } from './identify-rows.js';
import type { ModelSync } from './model-sync.js';
import { failIfKeyVanished } from './vanished-key.js';

export function keyFieldsOf(sync: ModelSync, page: Page): readonly string[] {
  return sync.keyFields.length > 0 ? sync.keyFields : (page.keyFields ?? []);
}

/** 64 bits, which two of a file's keys share by chance less than once in ten million of the largest files. */
const digestOf = (key: string) => hash('md5', key, 'buffer').readBigUInt64LE();

/**
 * A page's records, a part at a time, and each id once. Where the page is the whole list, a row without a key takes
 * the id of the stored record that it matches. `look` is shown the rows as they came.
 */
export async function* identifyInSnapshot(
  sync: ModelSync,
  page: Page,
  { isWhole, look }: { isWhole: boolean; look: (rows: unknown[]) => void },
): AsyncGenerator<IdentifiedRows> {
  const keyFields = keyFieldsOf(sync, page);
  const first = page.rows.filter(isJsonObject);
  const columns = page.isTable ? await spellingOf(sync, first) : undefined;
  const spelt = (records: JsonObject[]) =>
    columns ? alignFields({ format: 'csv', records }, columns) : records;
  const keyOf = (row: JsonObject) => idKeyOf(row, keyFields, sync.state.formerKeys);

  // The last row of a key wins, and it may be in any part. Digests find the repeated keys in eight bytes a row.
  const digests = new BigUint64Array(keyFields.length > 0 ? countOf(page) : 0);
  let keyed = 0;
  for await (const part of keyFields.length > 0 ? partsOf(page) : [])
    for (const key of spelt(part.filter(isJsonObject)).map(keyOf))
      if (key !== undefined) digests[keyed++] = digestOf(key);
  if (keyed === 0) await failIfKeyVanished(sync, spelt(first), keyFields, { isWhole });
  const repeats = new Map<bigint, number>();
  digests
    .subarray(0, keyed)
    .sort()
    .forEach((digest, at, sorted) => {
      if (digest === sorted[at - 1]) repeats.set(digest, (repeats.get(digest) ?? 0) + 1);
    });

  const dropped = { count: 0, firstKey: '' };
  function isLastOf(key: string): boolean {
    const toCome = repeats.size > 0 ? repeats.get(digestOf(key)) : 0;
    if (!toCome) return true;
    repeats.set(digestOf(key), toCome - 1);
    if (dropped.count++ === 0) dropped.firstKey = key;
    return false;
  }

  const byContent = new ContentMatcher(sync, page);
  for await (const part of partsOf(page)) {
    look(part);
    const objects = part.filter(isJsonObject);
    const [byKey, keyless]: [JsonObject[], JsonObject[]] = [[], []];
    for (const row of spelt(objects)) {
      const key = keyOf(row);
      if (key === undefined) (isWhole ? keyless : byKey).push(row);
      else if (isLastOf(key)) byKey.push(row);
    }
    const identified = await identifyByKey(sync, byKey, keyFields);
    yield {
      ...identified,
      records: identified.records.concat(await byContent.take(keyless)),
      rowsWithoutKey: identified.rowsWithoutKey + (isWhole ? part.length - objects.length : 0),
    };
  }

  const warnings = dropped.count > 0 ? [repeatedKeyWarning(sync, keyFields, dropped)] : [];
  if (keyFields.length > 0 && byContent.count > 0)
    warnings.push(
      `${sync.key.model}: ${byContent.count} rows have no ${keyFields.join(' and ')}, and are matched by content.`,
    );
  yield { records: await byContent.finish(), excluded: new Map(), rowsWithoutKey: 0, warnings };
}

/** Each column as the user has named it, or else as the last run spelt it. */
async function spellingOf(sync: ModelSync, rows: JsonObject[]): Promise<string[]> {
  const { db, integration } = sync.attempt;
  const named = [...sync.keyFields, ...integration.config.ignore_fields, ...integration.config.omit_fields];
  const stored = fieldNamesOf((await listRecords(db, sync.key, { limit: 1 })).map(({ data }) => data));
  return fieldNamesOf(rows.slice(0, 1)).map(
    (column) => findSpelling(column, named) ?? findSpelling(column, stored) ?? column,
  );
}
