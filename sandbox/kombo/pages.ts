import type { Dataset } from './dataset.js';
import type { ListQuery } from './query.js';
import { render } from './render.js';
import type { Row, Table } from './table.js';

export interface Page {
  /** JSON text, so that values that JavaScript cannot hold pass through. */
  results: string;
  /** Where the next page starts, if there is one. */
  next?: number;
}

export function pageOfRecords(data: Dataset, model: string, query: ListQuery): Page {
  const table = data.table(model);
  const records = [];
  for (const row of candidates(table, query)) {
    if (row.deletedAt && !query.includeDeleted) continue;
    const record = render(data.table, table, row);
    if (!query.matches(record)) continue;
    if (records.length === query.pageSize) return { results: JSON.stringify(records), next: row.position };
    records.push(record);
  }
  return { results: JSON.stringify(records) };
}

function candidates(table: Table, { ids, from, updatedAfter = '' }: ListQuery): Iterable<Row> {
  if (!ids) return table.scan(from, updatedAfter);
  return [...new Set(ids)]
    .flatMap((id) => table.get(id) ?? [])
    .filter((row) => row.position >= from && row.touchedAt > updatedAfter)
    .sort((a, b) => a.position - b.position);
}

export function pageOfRaw(raw: unknown[] | string, { from, pageSize }: ListQuery): Page {
  if (typeof raw === 'string') return { results: raw };
  const end = from + pageSize;
  return { results: JSON.stringify(raw.slice(from, end)), next: end < raw.length ? end : undefined };
}
