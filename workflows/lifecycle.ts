import {
  condition,
  setCurrentDetails,
  setHandler,
  upsertSearchAttributes,
  workflowInfo,
} from '@temporalio/workflow';
import type { SearchLabels, WakeReason } from '../core/wakeups.js';
import { searchAttributesOf } from './messages/search-attributes.js';
import {
  basicStatusQuery,
  EARLIER_WAKE_SIGNALS,
  wakeSignal,
  type BasicStatus,
} from './messages/workflows.js';

/** What every workflow shares: it can be woken, and it tells Temporal's UI what it is doing or waiting for. */
export class Lifecycle {
  status: BasicStatus = { activity: 'Starting', wakesAt: null };
  /** Why it was woken, if it was since it last looked at Postgres. */
  woken: WakeReason | null = null;
  /** Further lines for the workflow's details. */
  notes: string[] = [];

  constructor() {
    setHandler(wakeSignal, (reason) => this.wake(reason === 'webhook' ? reason : 'command'));
    // These do not say why, and are mostly for webhooks.
    for (const signal of EARLIER_WAKE_SIGNALS) setHandler(signal, () => this.wake('webhook'));
    setHandler(basicStatusQuery, () => this.status);
  }

  wake(reason: WakeReason): void {
    if (this.woken !== 'command') this.woken = reason;
  }

  /** For an activity that reads all that Postgres holds. A signal that comes during it wakes the workflow again. */
  runActivity<T>(activity: string, work: () => Promise<T>): Promise<T> {
    this.woken = null;
    this.show(activity);
    return work();
  }

  /** True if the time came, false if it was woken first. Without a time, it waits until it is woken. */
  async waitFor(what: string, until: number | null): Promise<boolean> {
    this.show(`Waiting for ${what}`, until);
    return !(await waitUntil(() => this.woken !== null, { what, until }));
  }

  show(activity: string, until: number | null = null): void {
    const wakesAt = until === null ? null : new Date(until).toISOString();
    this.status = { activity, wakesAt };
    setCurrentDetails([wakesAt ? `${activity}, until ${wakesAt}` : activity, ...this.notes].join('\n\n'));
  }
}

export interface Alarm {
  what: string;
  until: number | null;
}

/** Whether `isOver` holds by the alarm's time. The timer's label in the UI says that it is a wait, and for what. */
export async function waitUntil(isOver: () => boolean, { what, until }: Alarm): Promise<boolean> {
  if (until === null) await condition(isOver);
  else if (until > Date.now() && !isOver())
    await condition(isOver, until - Date.now(), { summary: `Wait for ${what}` });
  return isOver();
}

/** Upserts only what has changed, since each upsert is a history event and a billed action. */
export function showInSearch(labels: Partial<SearchLabels>): void {
  const { typedSearchAttributes: shown } = workflowInfo();
  const changed = searchAttributesOf(labels).filter(({ key, value }) => shown.get(key) !== value);
  if (changed.length > 0) upsertSearchAttributes(changed);
}

export function historyIsFull(limit = Infinity): boolean {
  return workflowInfo().continueAsNewSuggested || workflowInfo().historyLength > limit;
}
