import { ProviderError } from '../../connectors/engine/errors.js';
import { leafPathsOf, valueAt } from '../../core/changes/field-paths.js';
import { isMadeId, keyOf } from '../../core/changes/keys.js';
import { nearestField } from '../../core/integrations/field-names.js';
import { isJsonObject, type JsonObject } from '../../core/json.js';
import { RawRecord } from '../../core/raw-record.js';
import { storableText } from '../../core/storable-text.js';
import { findLiveIds, listRecords } from '../../store/sync/records.js';
import type { ModelSync } from './model-sync.js';

const ROWS_SAMPLED = 20;
const MOST_FIELDS_TRIED = 200;
/** A few rows without a key, alone on a page, are only that. */
const FEWEST_ROWS = 10;

/** For rows of which none has the key. If the mirror's records had it, taking these would replace them all. */
export async function failIfKeyVanished(
  sync: ModelSync,
  given: readonly unknown[],
  keyFields: readonly string[],
  { isWhole = false } = {},
): Promise<void> {
  if (keyFields.length === 0 || given.length < (isWhole ? 1 : FEWEST_ROWS)) return;
  const [stored] = await listRecords(sync.attempt.db, sync.key, { limit: 1 });
  if (!stored || isMadeId(stored.id)) return;

  const rows = given
    .slice(0, ROWS_SAMPLED)
    .map((row) => (row instanceof RawRecord ? row.parse() : row))
    .filter(isJsonObject);
  const [lost = keyFields.join(' and ')] = keyFields.filter((field) =>
    rows.every((row) => !keyOf(row, [field])),
  );
  const isEmptied = rows.some((row) => valueAt(row, lost) !== undefined);
  const successor = isEmptied ? undefined : await findSuccessor(sync, rows, keyFields, lost);
  throw new ProviderError({
    kind: 'rejected',
    reason: `No row has the key "${lost}" any longer.${successor ? ` It is probably "${successor}" now.` : ''}`,
    action: `Nothing was changed. Restore it at the source, or set key_fields to ${successor ? `"${successor}"` : 'another key'}.`,
  });
}

/** The field whose values give the ids of stored records, or else the one with the nearest name. */
async function findSuccessor(
  { attempt, key }: ModelSync,
  rows: JsonObject[],
  keyFields: readonly string[],
  lost: string,
): Promise<string | undefined> {
  const fields = leafPathsOf(rows)
    .filter((field) => !keyFields.includes(field))
    .slice(0, MOST_FIELDS_TRIED);
  const idsBy = (candidate: string) => {
    const tried = keyFields.map((field) => (field === lost ? candidate : field));
    return [...new Set(rows.flatMap((row) => keyOf(row, tried) ?? []).map(storableText))];
  };
  const live = new Set(await findLiveIds(attempt.db, key, fields.flatMap(idsBy)));
  const matches = fields.map((field) => idsBy(field).filter((id) => live.has(id)).length);
  const most = Math.max(...matches);
  return nearestField(
    lost,
    fields.filter((_, at) => matches[at] === most),
  );
}
