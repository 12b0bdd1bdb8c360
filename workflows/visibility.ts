import { upsertSearchAttributes, workflowInfo } from '@temporalio/workflow';
import { SEARCH_ATTRIBUTES } from './messages/search-attributes.js';

type Name = keyof typeof SEARCH_ATTRIBUTES;

/** Upserts only what has changed, since each upsert is a history event and a billed action. */
export function showInSearch(values: Partial<Record<Name, string>>): void {
  const changed = Object.entries(values)
    .map(([name, value]) => ({ key: SEARCH_ATTRIBUTES[name as Name], value }))
    .filter(({ key, value }) => workflowInfo().typedSearchAttributes.get(key) !== value);
  if (changed.length > 0) upsertSearchAttributes(changed);
}
