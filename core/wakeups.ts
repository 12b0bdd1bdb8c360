/** Each of these has a workflow of its own, except postings, which share one. */
export const WORKFLOW_KINDS = ['write', 'application', 'endpoint', 'postings', 'integration'] as const;
export type WorkflowKind = (typeof WORKFLOW_KINDS)[number];

/** What a workflow looks after. */
export interface WorkflowRef {
  kind: WorkflowKind;
  id: string;
}

export const POSTINGS: WorkflowRef = { kind: 'postings', id: 'postings' };

/** A command is acted on at once. Webhooks in a burst are left to gather. */
export type WakeReason = 'command' | 'webhook';

/** What Temporal's UI can filter workflows by. */
export interface SearchLabels {
  customer: string;
  provider: string;
  state: string;
}

/** For a workflow that serves no one customer or provider. */
export const SHARED_LABELS: SearchLabels = { customer: '(all)', provider: '(all)', state: 'ACTIVE' };
