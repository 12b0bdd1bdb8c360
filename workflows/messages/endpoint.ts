import { defineSignal } from '@temporalio/workflow';

export const ENDPOINT_WORKFLOW = 'endpointWorkflow';

export function endpointWorkflowId(endpointId: string): string {
  return `endpoint:${endpointId}`;
}

/** There are new events, or the endpoint's row has changed. */
export const wakeSignal = defineSignal('wake');
