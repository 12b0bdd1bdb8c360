import { defineQuery, defineSignal } from '@temporalio/workflow';
import type { WakeReason, WorkflowKind, WorkflowRef } from '../../core/wakeups.js';

/** Its one argument is the id of what it looks after. */
export function workflowTypeOf(kind: WorkflowKind): string {
  return `${kind}Workflow`;
}

export function workflowIdOf({ kind, id }: WorkflowRef): string {
  return kind === 'postings' ? id : `${kind}:${id}`;
}

/** Postgres holds something new for the workflow. It does no harm at any time. */
export const wakeSignal = defineSignal<[reason?: WakeReason]>('wake');

/** What the library of 0.1.0 sends in its place. */
export const EARLIER_WAKE_SIGNALS = ['reconfigure', 'delete', 'changed'].map((name) => defineSignal(name));

export interface BasicStatus {
  /** What the workflow is doing or waiting for, in words. */
  activity: string;
  wakesAt: string | null;
}

export const basicStatusQuery = defineQuery<BasicStatus>('status');
