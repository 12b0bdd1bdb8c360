import { idsIn, Joins, type JoinedRecord, type MirrorReader } from '../../activities/sync/unified/joins.js';
import type { Provider } from '../../connectors/engine/provider.js';
import { mappingsOf, unifiedIds } from '../../connectors/engine/unified.js';
import { messageOf } from '../../core/errors.js';
import { isListName, UNIFIED_LISTS } from '../../core/unified/model/index.js';
import { describeIssues } from '../../core/validation.js';

export interface TriedList {
  list: string;
  records: Record<string, unknown>[];
  /** Null or empty in every record. */
  emptyFields: string[];
  /** Why some records do not fit the mapping, or the unified model. */
  faults: string[];
}

type Records = Map<string, Omit<JoinedRecord, 'deleted_at'>[]>;

/** No mapping fills these. */
const NOT_MAPPED = ['remote_deleted_at', 'remote_data', 'integration_fields', 'teams'];

function mirrorOf(records: Records): MirrorReader {
  const all = (model: string) =>
    (records.get(model) ?? []).map((record) => ({ ...record, deleted_at: null }));
  return {
    readAll: (model) => Promise.resolve(all(model)),
    read: (model, ids) => Promise.resolve(all(model).filter(({ id }) => ids.includes(id))),
    findReferrers: (model, field, ids) =>
      Promise.resolve(
        all(model).flatMap(({ id, data }) =>
          idsIn(data, field).some((held) => ids.includes(held)) ? id : [],
        ),
      ),
  };
}

function emptyFieldsOf(records: Record<string, unknown>[]): string[] {
  const isEmpty = (value: unknown) =>
    value == null || value === '' || (Array.isArray(value) && value.length === 0);
  return Object.keys(records[0] ?? {}).filter(
    (field) => !NOT_MAPPED.includes(field) && records.every((record) => isEmpty(record[field])),
  );
}

/** The unified lists of these records, built as a sync builds them. */
export async function mapAll({ unified }: Provider, records: Records): Promise<TriedList[]> {
  const mirror = mirrorOf(records);
  const idOf = unifiedIds('trial');
  const lists: TriedList[] = [];
  for (const [list, mapping] of mappingsOf(unified).filter(([, { view }]) => records.has(view.model))) {
    const sources = await mirror.readAll(mapping.view.model);
    const rows = await new Joins(mirror).rowsOf(mapping.view, sources);
    const mapped: Record<string, unknown>[] = [];
    const faults: string[] = [];
    for (const { id, data } of sources) {
      try {
        const row = rows.get(id);
        if (!row) throw new Error(describeIssues(mapping.view.schema.safeParse(data).error?.issues ?? []));
        if (mapping.leavesOut?.(row)) continue;
        const record = {
          id: idOf(list, id),
          ...mapping.map(row, idOf, { id, warn: () => {} }),
          changed_at: new Date().toISOString(),
        };
        mapped.push(record);
        const issues = isListName(list) && UNIFIED_LISTS[list].safeParse(record).error?.issues;
        if (issues) throw new Error(describeIssues(issues));
      } catch (error) {
        faults.push(`${id}: ${messageOf(error)}`);
      }
    }
    lists.push({ list, records: mapped, emptyFields: emptyFieldsOf(mapped), faults });
  }
  return lists;
}
