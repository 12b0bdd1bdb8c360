import { defineQuery, defineSignal } from '@temporalio/workflow';
import type { RequestKind } from '../../core/integrations/requests.js';
import type { IntegrationState } from '../../core/integrations/status.js';

export const INTEGRATION_WORKFLOW = 'integrationWorkflow';

export function integrationWorkflowId(integrationId: string): string {
  return `integration:${integrationId}`;
}

// Signals carry nothing. The client stores each request in Postgres first; its signal says to go and look.
export const dataChangedSignal = defineSignal('dataChanged');
export const syncNowSignal = defineSignal('syncNow');
export const pauseSignal = defineSignal('pause');
export const resumeSignal = defineSignal('resume');
export const reconfigureSignal = defineSignal('reconfigure');
export const confirmRemovalsSignal = defineSignal('confirmRemovals');
export const deleteSignal = defineSignal('delete');

export const SIGNAL_FOR = {
  webhook: dataChangedSignal,
  create: syncNowSignal,
  sync: syncNowSignal,
  pause: pauseSignal,
  resume: resumeSignal,
  reconfigure: reconfigureSignal,
  confirm: confirmRemovalsSignal,
  delete: deleteSignal,
} satisfies Record<RequestKind, unknown>;

export interface WorkflowStatus {
  state: IntegrationState;
  /** What the workflow is doing or waiting for, in words. */
  activity: string;
  /** The signals that it has not acted on yet. */
  pending: string[];
  wakesAt: string | null;
}

export const statusQuery = defineQuery<WorkflowStatus>('status');
