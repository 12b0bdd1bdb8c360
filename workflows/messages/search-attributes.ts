import { defineSearchAttributeKey, type SearchAttributePair } from '@temporalio/common';
import type { SearchLabels } from '../../core/wakeups.js';

/** What Temporal's UI can filter by, such as `SynclineState = 'FAILING'`. */
export const SEARCH_ATTRIBUTES = {
  customer: defineSearchAttributeKey('SynclineCustomer', 'KEYWORD'),
  provider: defineSearchAttributeKey('SynclineProvider', 'KEYWORD'),
  state: defineSearchAttributeKey('SynclineState', 'KEYWORD'),
};

export function searchAttributesOf(labels: Partial<SearchLabels>): SearchAttributePair[] {
  return Object.entries(labels).map(([name, value]) => ({
    key: SEARCH_ATTRIBUTES[name as keyof SearchLabels],
    value,
  }));
}
