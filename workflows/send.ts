import { continueAsNew } from '@temporalio/workflow';
import type { Queued } from '../core/sends.js';
import { about } from './activities.js';
import { historyIsFull, showInSearch, type Lifecycle } from './lifecycle.js';

/**
 * Tries until a write or an application is out of our hands. In between it waits: for the send ahead of it about the
 * same subject, for a rate limit, for the next attempt, or for a trace of a request whose answer was lost.
 */
export async function sendWithRetries<Outcome extends { stage: string }>(
  life: Lifecycle,
  id: string,
  send: (input: { id: string; now: number }) => Promise<Queued | Outcome>,
): Promise<Outcome> {
  showInSearch({ state: 'QUEUED' });
  for (;;) {
    const result = await life.runActivity('Sending', () => send(about(id)));
    if (!isQueued(result)) return result;
    await life.waitFor(result.waitsFor, result.until);
    if (historyIsFull()) await continueAsNew(id);
  }
}

function isQueued(result: { stage: string }): result is Queued {
  return result.stage === 'QUEUED';
}
