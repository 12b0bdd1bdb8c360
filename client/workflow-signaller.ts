import { setTimeout as sleep } from 'node:timers/promises';
import { WorkflowNotFoundError, type Client } from '@temporalio/client';
import pLimit, { type LimitFunction } from 'p-limit';
import { backoffMs } from '../core/backoff.js';
import { SECOND } from '../core/duration.js';
import { continueTrace, currentTraceparent } from '../core/tracing.js';
import type { WakeReason, WorkflowRef } from '../core/wakeups.js';
import { transaction, withGate, type Database, type Transaction } from '../store/database.js';
import { digestOf } from '../store/sync/records.js';
import { findWakeup, storeWakeup, type Wake, type Waker } from '../store/wakeups.js';
import { TASK_QUEUE } from '../workflows/messages/queues.js';
import { searchAttributesOf } from '../workflows/messages/search-attributes.js';
import { wakeSignal, workflowIdOf, workflowTypeOf } from '../workflows/messages/workflows.js';
import { ensureSearchAttributes } from './search-attributes.js';
import { isInvalidArgument, promptly } from './temporal.js';

/** A flood of signals would starve a workflow, so those for one are at least this far apart. */
const GAP_MS = 250;
const RETRY_BACKOFF = { firstMs: SECOND / 2, maxMs: 5 * SECOND };
/** Thousands at once would all time out in Temporal, and their retries would keep it from ever catching up. */
export const SIGNALS_AT_ONCE = 8;
const LAST_TRIES_MS = 5 * SECOND;

/**
 * Signals the workflows that have a stored wakeup, in the background, and starts those that do not run. Signals for one
 * workflow merge, and a failed one is repeated. What a dying process leaves unsent, housekeeping sends.
 */
export class WorkflowSignaller implements Waker {
  /** By workflow id, with the trace of the latest request for a signal. */
  private readonly wanted = new Map<string, string | undefined>();
  private readonly sending = new Map<string, Promise<void>>();
  /** By kind of workflow and reason, so that a backlog of new integrations delays no webhook and no write. */
  private readonly lanes = new Map<string, LimitFunction>();
  /** Set by `close`. */
  private giveUpAt = Infinity;

  constructor(
    private readonly db: Database,
    private readonly temporal: Client,
    /** Hears of failures. They are retried, so it need only log. */
    private readonly onError: (error: unknown) => void,
  ) {}

  async transaction<T>(work: (tx: Transaction, wake: Wake) => Promise<T>): Promise<T> {
    const woken: [WorkflowRef, WakeReason][] = [];
    const result = await transaction(this.db, (tx) =>
      work(tx, (workflow, reason = 'command') => {
        woken.push([workflow, reason]);
        return storeWakeup(tx, workflow, reason);
      }),
    );
    for (const [workflow, reason] of woken) this.signal(workflow, reason);
    return result;
  }

  /** For a wakeup that is stored already. */
  signal(workflow: WorkflowRef, reason: WakeReason = 'command'): void {
    const key = workflowIdOf(workflow);
    this.wanted.set(key, currentTraceparent());
    if (this.sending.has(key)) return;
    // Signals share their lanes, so none may wait in the queue of the request that caused it.
    this.sending.set(
      key,
      withGate(undefined, () => this.sendWhileWanted(key, workflow, reason)),
    );
  }

  /** Sends the signal now, unless the workflow has looked meanwhile. */
  async signalNow(workflow: WorkflowRef): Promise<void> {
    const wakeup = await findWakeup(this.db, workflow);
    if (!wakeup) return;
    const { temporal } = this;
    const { reason, labels } = wakeup;
    try {
      await promptly(temporal, () =>
        temporal.workflow.signalWithStart(workflowTypeOf(workflow.kind), {
          workflowId: workflowIdOf(workflow),
          taskQueue: TASK_QUEUE,
          args: [workflow.id],
          typedSearchAttributes: searchAttributesOf(labels),
          // Its activities inherit the key, which may be only 64 bytes long.
          priority: { fairnessKey: digestOf(labels.customer) },
          signal: wakeSignal,
          signalArgs: [reason],
        }),
      );
    } catch (error) {
      // A Temporal that has lost its database has lost the search attributes too. The next try then has them.
      if (isInvalidArgument(error)) await ensureSearchAttributes(temporal);
      throw error;
    }
  }

  /** Gives each waiting signal one last try, if its turn comes within a few seconds. */
  async close(): Promise<void> {
    this.giveUpAt = Date.now() + LAST_TRIES_MS;
    await Promise.all(this.sending.values());
  }

  /** A webhook's short cut: its workflow nearly always runs, and then needs no labels and no start. */
  private async signalIfRunning(workflow: WorkflowRef, reason: WakeReason): Promise<boolean> {
    if (reason !== 'webhook') return false;
    const handle = this.temporal.workflow.getHandle(workflowIdOf(workflow));
    try {
      await promptly(this.temporal, () => handle.signal(wakeSignal, reason));
      return true;
    } catch (error) {
      if (error instanceof WorkflowNotFoundError) return false;
      throw error;
    }
  }

  private async inTurn(lane: string, send: () => Promise<void>): Promise<void> {
    const limit = this.lanes.get(lane) ?? pLimit(SIGNALS_AT_ONCE);
    this.lanes.set(lane, limit);
    await limit(() => (Date.now() < this.giveUpAt ? send() : undefined));
  }

  private async sendWhileWanted(key: string, workflow: WorkflowRef, firstReason: WakeReason): Promise<void> {
    const isOpen = () => this.giveUpAt === Infinity;
    let failures = 0;
    for (let isFirst = true; this.wanted.has(key); isFirst = false) {
      const traceparent = this.wanted.get(key);
      this.wanted.delete(key);
      const send = async () => {
        if (!isFirst || !(await this.signalIfRunning(workflow, firstReason))) await this.signalNow(workflow);
      };
      try {
        await this.inTurn(`${workflow.kind} ${firstReason}`, () => continueTrace(traceparent, send));
        failures = 0;
      } catch (error) {
        if (failures++ === 0) this.onError(error);
        if (isOpen()) this.wanted.set(key, traceparent);
      }
      if (this.wanted.has(key) && isOpen())
        await sleep(failures > 0 ? backoffMs(failures, RETRY_BACKOFF) : GAP_MS);
    }
    this.sending.delete(key);
  }
}
