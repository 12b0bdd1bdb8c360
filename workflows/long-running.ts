import { condition, setCurrentDetails, workflowInfo } from '@temporalio/workflow';

// What the workflows that live for months share.

export interface Wake {
  /** Null to wait for a signal alone. */
  at: number | null;
  why: string;
}

/** Temporal's UI shows the reason, on the workflow and on the timer. */
export async function waitFor({ at, why }: Wake, interrupted: () => boolean): Promise<void> {
  setCurrentDetails(`Waiting for ${why}${at === null ? '' : `, until ${new Date(at).toISOString()}`}`);
  if (at === null) await condition(interrupted);
  else if (at > Date.now()) await condition(interrupted, at - Date.now(), { summary: why });
}

export function historyIsFull(limit = Infinity): boolean {
  return workflowInfo().continueAsNewSuggested || workflowInfo().historyLength > limit;
}
