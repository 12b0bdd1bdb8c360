import { randomUUID } from 'node:crypto';
import { ProviderError } from '../../connectors/engine/errors.js';
import type { Page } from '../../connectors/engine/provider.js';
import { alignFields, fieldNamesOf, findSpelling } from '../../connectors/files/align-fields.js';
import { withoutPaths } from '../../core/changes/field-paths.js';
import { keyOf } from '../../core/changes/keys.js';
import { isJsonObject, type JsonObject } from '../../core/json.js';
import { EncodedRecord, listRecords, type StoredRecord } from '../../store/sync/records.js';
import { identifyByKey, type IdentifiedRows } from './identify-rows.js';
import type { ModelSync } from './model-sync.js';
import { pairRows } from './pair-rows.js';

/** The form of the ids that we make for rows without a key. */
const MADE_ID = /^row_[\da-f]{32}$/;
const RECORDS_PER_READ = 2000;

/** For a page that is the whole list. A row without a key takes the id of the stored record that it matches. */
export async function identifyInSnapshot(sync: ModelSync, page: Page): Promise<IdentifiedRows> {
  const keyFields = sync.keyFields.length > 0 ? sync.keyFields : (page.keyFields ?? []);
  const objects = page.rows.filter(isJsonObject);
  const rows = page.isTable ? await respell(sync, objects) : objects;
  const hasKey = (row: JsonObject) => keyOf(row, keyFields) !== undefined;

  const { records, warnings } = identifyByKey(sync, rows.filter(hasKey), keyFields);
  const keyless = rows.filter((row) => !hasKey(row));
  if (keyFields.length > 0 && keyless.length > 0)
    warnings.push(
      `${sync.key.model}: ${keyless.length} rows have no ${keyFields.join(' and ')}, and are matched by content.`,
    );
  return {
    records: keyless.length > 0 ? records.concat(await identifyByContent(sync, keyless)) : records,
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
  const current = rows.map((row) => withoutPaths(row, sync.omitted));
  const pairs = await pairRows({
    before: stored.map(({ data }) => data),
    after: current,
    ignoreFields: sync.ignoreFields,
    setFields: sync.source.model.setFields,
  });
  if (typeof pairs === 'string')
    throw new ProviderError({
      kind: 'rejected',
      reason: pairs,
      action: 'Set key_fields on the integration.',
    });
  const ids = new Map(pairs.map(([before, after]) => [after, stored[before]?.id]));
  return current.map(
    (data, index) =>
      new EncodedRecord(ids.get(index) ?? `row_${randomUUID().replaceAll('-', '')}`, data, false),
  );
}

async function readKeyless({ attempt, key }: ModelSync): Promise<StoredRecord[]> {
  const records: StoredRecord[] = [];
  for (let after: string | undefined = 'row_'; after?.startsWith('row_');) {
    const page: StoredRecord[] = await listRecords(attempt.db, key, { after, limit: RECORDS_PER_READ });
    records.push(...page.filter(({ id }) => MADE_ID.test(id)));
    after = page.at(-1)?.id;
  }
  return records;
}
