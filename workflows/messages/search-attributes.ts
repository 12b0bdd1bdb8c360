import { defineSearchAttributeKey } from '@temporalio/common';

/** What Temporal's UI can filter by, such as `SynclineState = 'FAILING'`. */
export const SEARCH_ATTRIBUTES = {
  customer: defineSearchAttributeKey('SynclineCustomer', 'KEYWORD'),
  provider: defineSearchAttributeKey('SynclineProvider', 'KEYWORD'),
  state: defineSearchAttributeKey('SynclineState', 'KEYWORD'),
};
