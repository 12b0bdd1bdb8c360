import { withQuery } from '../api/request.js';
import { useFilters } from '../parts/filters.js';

export interface RecordAddress {
  /** The integration's. */
  id: string;
  model: string;
  recordId: string;
}

/** A record opens over the page that names it, which keeps its filters and its place. */
export function useRecordLink() {
  const [filters] = useFilters();
  return ({ id, model, recordId }: RecordAddress) =>
    withQuery('', { ...filters, record: `${id}/${model}/${recordId}` });
}

export function useOpenRecord() {
  const [{ record = '' }, setFilters] = useFilters();
  const [, id, model, recordId] = /^([^/]+)\/([^/]+)\/(.+)$/s.exec(record) ?? [];
  const address = id && model && recordId ? { id, model, recordId } : undefined;
  return { address, close: () => setFilters({ record: undefined }) };
}
