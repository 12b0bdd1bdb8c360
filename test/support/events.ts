import { randomUUID } from 'node:crypto';
import { wholeRecordDifference } from '../../core/changes/difference.js';
import { appendChanges } from '../../store/events/changes.js';
import { transaction } from '../../store/database.js';

/** Logs one change event, as a sync would, that adds a record named `recordId`. */
export function appendAddition(tx, workflowId, recordId, fields = {}) {
  const differences = [wholeRecordDifference('added', { model: 'rows', recordId: String(recordId) }, fields)];
  const about = { workflowId, workflowName: workflowId, runId: randomUUID(), model: 'rows' };
  return appendChanges(tx, about, differences, new Set(differences));
}

/** Each in a transaction of its own, in this order. */
export async function logAdditions(stack, workflowId, recordIds, fields = {}) {
  for (const recordId of recordIds)
    await transaction(stack.services.db, (tx) => appendAddition(tx, workflowId, recordId, fields));
}

export const range = (count, from = 0) => Array.from({ length: count }, (_, index) => String(from + index));
