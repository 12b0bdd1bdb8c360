import type { Row } from '../../connectors/engine/privacy/intake.js';
import { idKeyOf } from '../../core/changes/former-reading.js';
import { isJsonObject, type JsonObject } from '../../core/json.js';
import { RawRecord } from '../../core/raw-record.js';
import { EncodedRecord, recordIdOf } from '../../store/sync/records.js';
import type { ModelSync } from './model-sync.js';
import { screen, type Exclusions } from './screen-rows.js';

export interface IdentifiedRows {
  records: EncodedRecord[];
  excluded: Exclusions;
  rowsWithoutKey: number;
  warnings: string[];
}

/** Gives each row of a page its record id, and drops the rows and the fields that must not be stored. */
export async function identifyByKey(
  sync: ModelSync,
  rows: readonly unknown[],
  keyFields: readonly string[],
): Promise<IdentifiedRows> {
  const { key, intake, source } = sync;
  const isDeleted = (row: JsonObject) => source.model.isTombstone?.(row) ?? false;
  const staysRaw = intake.onlyOmits && keyFields.length === 1 && keyFields[0] === 'id';
  const found = new Map<string, EncodedRecord | Row>();
  const warnings: string[] = [];
  const dropped = { count: 0, firstKey: '' };
  let rowsWithoutKey = 0;
  for (const given of rows) {
    const row =
      given instanceof RawRecord && staysRaw
        ? unparsed(sync, given, isDeleted)
        : parsed(sync, given, keyFields);
    if (!row) rowsWithoutKey++;
    else if (found.size === found.set(row.id, row).size && dropped.count++ === 0) dropped.firstKey = row.id;
  }
  if (dropped.count > 0) warnings.push(repeatedKeyWarning(sync, keyFields, dropped));
  if (rowsWithoutKey > 0)
    warnings.push(
      `${key.model}: left out ${rowsWithoutKey} of a page's ${rows.length} rows for having no ${keyFields.join(' and ')}.`,
    );

  const whole = [...found.values()].filter((row): row is Row => !(row instanceof EncodedRecord));
  sync.noteFields(whole.map(({ data }) => data));
  const excluded = await screen(sync, whole);
  const records = [...found.values()].flatMap((row) => {
    if (row instanceof EncodedRecord) return row;
    return excluded.has(row.id)
      ? []
      : new EncodedRecord(row.id, intake.stored(row.data), isDeleted(row.data));
  });
  return { records, excluded, rowsWithoutKey, warnings };
}

export function repeatedKeyWarning(
  { key, intake }: ModelSync,
  keyFields: readonly string[],
  { count, firstKey }: { count: number; firstKey: string },
): string {
  // The key may be that of someone who is not to be stored.
  const example = intake.screens ? '' : ` = ${firstKey}`;
  return `${key.model}: the key ${keyFields.join(' + ')}${example} is repeated; the last row wins. In all, ${count} ${count === 1 ? 'row was' : 'rows were'} dropped for a repeated key.`;
}

function unparsed(
  { omitted, isBaseline }: ModelSync,
  given: RawRecord,
  isDeleted: (row: JsonObject) => boolean,
): EncodedRecord {
  const isTombstone = omitted.isEmpty ? isDeleted : () => isDeleted(given.parse());
  // A first load needs every record parsed, and here that overlaps with the writing of earlier pages.
  return new EncodedRecord(
    given.id,
    given.without(omitted),
    isBaseline ? isDeleted(given.parse()) : isTombstone,
  );
}

/** Undefined for a row without a key. */
function parsed({ state }: ModelSync, given: unknown, keyFields: readonly string[]): Row | undefined {
  const data = given instanceof RawRecord ? given.parse() : given;
  const key = isJsonObject(data) ? idKeyOf(data, keyFields, state.formerKeys) : undefined;
  return key === undefined ? undefined : { id: recordIdOf(key), data: data as JsonObject };
}
