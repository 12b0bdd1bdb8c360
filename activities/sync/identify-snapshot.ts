import { randomUUID } from 'node:crypto';
import { ProviderError } from '../../connectors/engine/errors.js';
import type { Page } from '../../connectors/engine/provider.js';
import { alignFields, fieldNamesOf } from '../../connectors/files/align-fields.js';
import { withoutOneSidedBlanks } from '../../core/changes/blank-fields.js';
import { isMadeId, keyOf } from '../../core/changes/keys.js';
import { findSpelling } from '../../core/changes/spelling.js';
import { isJsonObject, type JsonObject } from '../../core/json.js';
import { EncodedRecord, listRecords, type StoredRecord } from '../../store/sync/records.js';
import { identifyByKey, type IdentifiedRows } from './identify-rows.js';
import type { ModelSync } from './model-sync.js';
import { pairRows } from './pair-rows.js';
import { screen } from './screen-rows.js';
import { failIfKeyVanished } from './vanished-key.js';

const RECORDS_PER_READ = 2000;

export function keyFieldsOf(sync: ModelSync, page: Page): readonly string[] {
  return sync.keyFields.length > 0 ? sync.keyFields : (page.keyFields ?? []);
}

/** Where the page is the whole list, a row without a key takes the id of the stored record that it matches. */
export async function identifyInSnapshot(
  sync: ModelSync,
  page: Page,
  { isWhole }: { isWhole: boolean },
): Promise<IdentifiedRows> {
  const keyFields = keyFieldsOf(sync, page);
  const objects = page.rows.filter(isJsonObject);
  const rows = page.isTable ? await respell(sync, objects) : objects;
  const hasKey = (row: JsonObject) => keyOf(row, keyFields) !== undefined;
  if (!rows.some(hasKey)) await failIfKeyVanished(sync, rows, keyFields, { isWhole });
  if (!isWhole) return identifyByKey(sync, rows, keyFields);

  const { records, excluded, warnings } = await identifyByKey(sync, rows.filter(hasKey), keyFields);
  const keyless = rows.filter((row) => !hasKey(row));
  if (keyFields.length > 0 && keyless.length > 0)
    warnings.push(
      `${sync.key.model}: ${keyless.length} rows have no ${keyFields.join(' and ')}, and are matched by content.`,
    );
  return {
    records: keyless.length > 0 ? records.concat(await identifyByContent(sync, keyless)) : records,
    excluded,
    rowsWithoutKey: page.rows.length - objects.length,
    warnings,
  };
}

/** Spells each column as the user has named it, or else as the last run did. */
async function respell(sync: ModelSync, rows: JsonObject[]): Promise<JsonObject[]> {
  const { db, integration } = sync.attempt;
  const named = [...sync.keyFields, ...integration.config.ignore_fields, ...integration.config.omit_fields];
  const stored = fieldNamesOf((await listRecords(db, sync.key, { limit: 1 })).map(({ data }) => data));
  const columns = fieldNamesOf(rows.slice(0, 1)).map(
    (column) => findSpelling(column, named) ?? findSpelling(column, stored) ?? column,
  );
  return alignFields({ format: 'csv', records: rows }, columns);
}

async function identifyByContent(sync: ModelSync, rows: JsonObject[]): Promise<EncodedRecord[]> {
  const stored = await readKeyless(sync);
  sync.noteFields(rows);
  const excluded = await screen(
    sync,
    rows.map((data, at) => ({ id: `row ${at}`, data })),
  );
  const current = rows.flatMap((row, at) => (excluded.has(`row ${at}`) ? [] : [sync.intake.stored(row)]));
  const { comparable } = sync;
  const [before, after] = withoutOneSidedBlanks(
    stored.map(({ data }) => comparable(data)),
    current.map(comparable),
  );
  const pairs = await pairRows({
    before,
    after,
    ignoreFields: sync.ignoreFields,
    setFields: sync.setFields,
  });
  if (typeof pairs === 'string')
    throw new ProviderError({
      kind: 'rejected',
      reason: pairs,
      action: 'Set key_fields on the integration.',
    });
  const ids = new Map(pairs.map(([from, to]) => [to, stored[from]?.id]));
  return current.map(
    (data, index) =>
      new EncodedRecord(ids.get(index) ?? `row_${randomUUID().replaceAll('-', '')}`, data, false),
  );
}

async function readKeyless({ attempt, key }: ModelSync): Promise<StoredRecord[]> {
  const records: StoredRecord[] = [];
  for (let after: string | undefined = 'row_'; after?.startsWith('row_');) {
    const page: StoredRecord[] = await listRecords(attempt.db, key, { after, limit: RECORDS_PER_READ });
    records.push(...page.filter(({ id }) => isMadeId(id)));
    after = page.at(-1)?.id;
  }
  return records;
}
