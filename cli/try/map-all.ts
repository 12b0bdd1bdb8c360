import { Joins, mirrorInMemory } from '../../connectors/engine/mapping/joins.js';
import { mapRow } from '../../connectors/engine/mapping/map-row.js';
import type { Provider } from '../../connectors/engine/provider.js';
import { mappingsOf, unifiedIds } from '../../connectors/engine/unified.js';
import { messageOf } from '../../core/errors.js';
import type { JoinedRecord } from '../../core/projection/mirror.js';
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

function emptyFieldsOf(records: Record<string, unknown>[]): string[] {
  const isEmpty = (value: unknown) =>
    value == null || value === '' || (Array.isArray(value) && value.length === 0);
  return Object.keys(records[0] ?? {}).filter(
    (field) => !NOT_MAPPED.includes(field) && records.every((record) => isEmpty(record[field])),
  );
}

/** The unified lists of these records, built as a sync builds them. */
export async function mapAll({ unified }: Provider, records: Records): Promise<TriedList[]> {
  const mirror = mirrorInMemory(
    new Map(
      [...records].map(([model, all]) => [model, all.map((record) => ({ ...record, deleted_at: null }))]),
    ),
  );
  const now = new Date().toISOString();
  const idOf = unifiedIds('trial');
  const lists: TriedList[] = [];
  for (const [list, mapping] of mappingsOf(unified).filter(([, { view }]) => records.has(view.model))) {
    const sources = await mirror.readAll(mapping.view.model);
    const rows = await new Joins(mirror).rowsOf(mapping.view, sources);
    const mapped: Record<string, unknown>[] = [];
    const faults: string[] = [];
    for (const { id, data } of sources) {
      const result = mapRow(mapping, rows.get(id), { id, idOf, today: now.slice(0, 10) });
      if (result.kind === 'unfit') {
        const issues = mapping.view.schema.safeParse(data).error?.issues;
        faults.push(`${id}: ${issues ? describeIssues(issues) : messageOf(result.error)}`);
      }
      if (result.kind !== 'record') continue;
      const record = { id: idOf(list, id), ...result.fields, changed_at: now };
      mapped.push(record);
      const issues = isListName(list) && UNIFIED_LISTS[list].safeParse(record).error?.issues;
      if (issues) faults.push(`${id}: ${describeIssues(issues)}`);
    }
    lists.push({ list, records: mapped, emptyFields: emptyFieldsOf(mapped), faults });
  }
  return lists;
}
