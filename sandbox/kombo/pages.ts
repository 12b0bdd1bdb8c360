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
  const toJson = serializer(data, table);
  const records: string[] = [];
  for (const row of candidates(table, query)) {
    if (row.deletedAt && !query.includeDeleted) continue;
    if (query.matches && !query.matches(render(data.table, table, row))) continue;
    if (records.length === query.pageSize) return { results: `[${records.join()}]`, next: row.position };
    records.push(toJson(row));
  }
  return { results: `[${records.join()}]` };
}

/** What generated rows share is rendered once a page, so that a benchmark measures the client. */
function serializer(data: Dataset, table: Table): (row: Row) => string {
  let shared: string | undefined;
  return (row) => {
    const variation = table.variationOf(row);
    if (!variation) return JSON.stringify(render(data.table, table, row));
    if (shared === undefined) {
      const entries = Object.entries(render(data.table, table, row)).filter(([key]) => !(key in variation));
      shared = JSON.stringify(Object.fromEntries(entries)).slice(1);
    }
    return `${JSON.stringify(variation).slice(0, -1)},${shared}`;
  };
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
