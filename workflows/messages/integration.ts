import { defineQuery, defineSignal, defineUpdate } from '@temporalio/workflow';
import type { RunResult, IntegrationSummary } from '../../core/integrations/summary.js';
import type { BasicStatus } from './workflows.js';

// What an operator can send to `integration:<id>` from Temporal's UI or CLI. Each is the API's command of that name.

export const COMMAND_SIGNALS = (
  ['syncNow', 'dataChanged', 'pause', 'resume', 'confirmRemovals'] as const
).map((name) => defineSignal<[input?: unknown], typeof name>(name));

/** Takes `{full?}`, and answers with the run once it has ended. */
export const syncAndWaitUpdate = defineUpdate<RunResult, [input?: unknown]>('syncAndWait');

/** Takes `{model?}`. */
export const confirmRemovalsUpdate = defineUpdate<{ confirmed: number }, [input?: unknown]>(
  'confirmRemovals',
);

export interface WorkflowStatus extends BasicStatus, Pick<IntegrationSummary, 'state' | 'problem' | 'run'> {
  /** The signals that it has not acted on yet. */
  pending: string[];
  /** Why the last signal had no effect, if it had none. */
  refused: string | null;
}

export const statusQuery = defineQuery<WorkflowStatus>('status');
