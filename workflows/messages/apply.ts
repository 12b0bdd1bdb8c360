import { defineSignal } from '@temporalio/workflow';

export const APPLICATION_WORKFLOW = 'applicationWorkflow';
export const POSTINGS_WORKFLOW = 'postingsWorkflow';

/** One workflow reads all postings. */
export const POSTINGS_WORKFLOW_ID = 'postings';

export function applicationWorkflowId(applicationId: string): string {
  return `application:${applicationId}`;
}

/** Postgres holds something new for the workflow. */
export const changedSignal = defineSignal('changed');
